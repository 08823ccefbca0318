import { wordedMessage } from '../../validation/worded-message.js'
import { write } from '../connection/statements.js'
import { InvalidArgumentError } from '../errors.js'
import { incrementRow, isDecimal } from '../query/increment-row.js'
import { columnNamed, type ColumnInfo, type Row, type TableInfo } from '../table/table-info.js'
import { findColumnIssue } from '../table/column-issue.js'
import { operate, refuse } from './events.js'
import { explainConstraintViolation } from './explain-constraint-violation.js'
import { ownKey } from './persist.js'
import { adoptSaved, changes, currentValues, storedKey, type RecordState } from './state.js'

/** Only the database knows the sum, so there is nothing for validation and the events before a write to see. */
export async function incrementRecord(state: RecordState, name: string, by: unknown): Promise<boolean> {
  const { info } = state
  const column = countable(info, name)
  const amount = inColumnType(column, by)
  const missing = (): void => refuse(state, 'InvalidUpdateAttempt', 'updateMissing')

  return operate(state, 'notSaved', async () => {
    const issue = findColumnIssue(column, magnitude(amount))
    if (issue) return void state.messages.appendMessage(wordedMessage(issue, name, 'InvalidValue'))
    const key = storedKey(state) ?? ownKey(state)
    if (!key) return missing()

    const expected = currentValues(state)
    // Unsaved changes to other columns stay as they are, and unsaved.
    for (const changed of Object.keys(changes(state))) if (changed !== name) delete expected[changed]
    const take = (result: Row | 'missing' | 'out of range'): (() => void) | void => {
      if (result === 'missing') return missing()
      if (result === 'out of range') return refuse(state, 'InvalidValue', 'invalid', [name])
      return adoptSaved(state, result, expected, { [name]: amount })
    }
    const constraintViolation = await write(info, (db) => incrementRow(db, info, key, column, amount), take)
    if (constraintViolation?.kind === 'value') return refuse(state, 'InvalidValue', 'invalid', [name])
    if (constraintViolation) return explainConstraintViolation(state, constraintViolation, 'update', {})
    return ['afterUpdate', 'afterSave']
  })
}

function countable(info: TableInfo, name: string): ColumnInfo {
  const column = columnNamed(info, name, 'increment()')
  const isNumeric = ['integer', 'number', 'bigint'].includes(column.shape.kind) || isDecimal(column)
  if (!isNumeric || column.column.getSQLType() === 'blob')
    throw new InvalidArgumentError(
      `increment() needs a numeric column, and "${name}" is ${column.column.getSQLType()}`,
    )
  if (column.computed || info.key.includes(column))
    throw new InvalidArgumentError(
      `increment() cannot change "${name}", which is generated or part of the key`,
    )
  return column
}

/** The default of 1 must suit every numeric column. */
function inColumnType({ shape: { kind } }: ColumnInfo, amount: unknown): unknown {
  if (kind === 'bigint' && Number.isSafeInteger(amount)) return BigInt(amount as number)
  return kind === 'string' && typeof amount === 'number' ? String(amount) : amount
}

/** An unsigned column may be counted down. */
function magnitude(amount: unknown): unknown {
  if (typeof amount === 'string') return amount.replace(/^-(?=\d)/, '')
  return (typeof amount === 'number' || typeof amount === 'bigint') && amount < 0 ? -amount : amount
}
