import { onRollback, write } from '../connection/statements.js'
import { MissingRowError } from '../errors.js'
import { anyRowWith } from '../query/any-row-with.js'
import { rowByKey } from '../query/finders.js'
import { deleteRow, insertRow, updateRow } from '../query/writes.js'
import { constantDefault, type Row } from '../table/table-info.js'
import { findColumnIssue } from '../table/column-issue.js'
import { checkColumns, checkParents } from './check-columns.js'
import { operate, permits, refuse } from './events.js'
import { explainConstraintViolation } from './explain-constraint-violation.js'
import { adopt, adoptSaved, copy, currentValues, storedKey, type RecordState } from './state.js'

export function createRecord(state: RecordState): Promise<boolean> {
  const { info } = state
  return operate(state, 'notSaved', async () => {
    const key = storedKey(state) ?? ownKey(state)
    if (key && (await anyRowWith(info, key))) return refuse(state, 'InvalidCreateAttempt', 'alreadyExists')
    if (!(await prepare(state, 'beforeCreate'))) return

    const sent = currentValues(state)
    const values = Object.fromEntries(
      Object.entries(sent).filter(
        ([name, value]) => value !== undefined && !info.columns.get(name)!.computed,
      ),
    )
    const constraintViolation = await write(
      info,
      (db) => insertRow(db, info, values),
      (row) => adoptSaved(state, row, sent, values),
    )
    if (constraintViolation) return explainConstraintViolation(state, constraintViolation, 'create', values)
    return ['afterCreate', 'afterSave']
  })
}

export function updateRecord(state: RecordState): Promise<boolean> {
  const { info } = state
  const missing = (): void => refuse(state, 'InvalidUpdateAttempt', 'updateMissing')
  return operate(state, 'notSaved', async () => {
    const key = await attach(state)
    if (!key) return missing()
    const changed = await prepare(state, 'beforeUpdate')
    if (!changed) return

    const sent = currentValues(state)
    const constraintViolation = await write(
      info,
      (db) => updateRow(db, info, key, changed),
      (row) => (row ? adoptSaved(state, row, sent, changed) : missing()),
    )
    if (constraintViolation) return explainConstraintViolation(state, constraintViolation, 'update', changed)
    return ['afterUpdate', 'afterSave']
  })
}

export function deleteRecord(state: RecordState): Promise<boolean> {
  const { info } = state
  const missing = (): void => refuse(state, 'InvalidUpdateAttempt', 'deleteMissing')
  return operate(state, 'notDeleted', async () => {
    const key = await attach(state)
    if (!key) return missing()
    if (!(await permits(state, 'beforeDelete'))) return

    const constraintViolation = await write(
      info,
      (db) => deleteRow(db, info, key),
      (found) => (found ? undefined : missing()),
    )
    if (constraintViolation) return explainConstraintViolation(state, constraintViolation, 'delete', {})
    return ['afterDelete']
  })
}

export async function refreshRecord(state: RecordState): Promise<void> {
  const key = storedKey(state) ?? ownKey(state)
  const row = key && (await rowByKey(state.info, key))
  if (!row)
    throw new MissingRowError(state.info.name, 'the record to refresh: it was deleted, or never saved')
  onRollback(adopt(state, row, currentValues(state)))
}

/** Validates and fires the events before a write. Resolves to the changed columns if it may go ahead. */
async function prepare(state: RecordState, last: 'beforeCreate' | 'beforeUpdate'): Promise<Row | undefined> {
  const creating = last === 'beforeCreate'
  if (!(await permits(state, 'beforeValidation'))) return undefined
  if (creating) fillDefaults(state)
  const validated = checkColumns(state, creating)
  await checkParents(state, validated)
  if (state.isRefused) return undefined
  if (!(await permits(state, 'validation', 'afterValidation', 'beforeSave', last))) return undefined

  // Filters and events may have changed columns since.
  const changed = checkColumns(state, creating)
  await checkParents(state, changed, validated)
  return state.isRefused ? undefined : changed
}

/** Lets validators see the value that the row will get. */
function fillDefaults({ record, info }: RecordState): void {
  for (const column of info.columns.values()) {
    const value = constantDefault(column.column)
    if (record[column.name] !== undefined || value == null || findColumnIssue(column, value)) continue
    record[column.name] = copy(value)
  }
}

/** The key of the record's row. A record that was never loaded first gets the columns that it lacks. */
async function attach(state: RecordState): Promise<Row | undefined> {
  const key = state.stored ? undefined : ownKey(state)
  const row = key && (await rowByKey(state.info, key))
  if (row) onRollback(adopt(state, row, {}))
  return storedKey(state)
}

export function ownKey({ record, info }: RecordState): Row | undefined {
  const usable = info.key.every(
    (column) => record[column.name] != null && !findColumnIssue(column, record[column.name], 'lookup'),
  )
  return usable ? Object.fromEntries(info.key.map(({ name }) => [name, record[name]])) : undefined
}
