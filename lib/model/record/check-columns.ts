import { wordedMessage } from '../../validation/worded-message.js'
import { InvalidModelError } from '../errors.js'
import { anyRowWith } from '../query/any-row-with.js'
import type { ColumnInfo, Row, TableInfo } from '../table/table-info.js'
import { tableOf } from '../table/table-of.js'
import { findColumnIssue } from '../table/column-issue.js'
import { refuse } from './events.js'
import { changes, type RecordState } from './state.js'

/** Checks what is about to be written against the table's declaration. */
export function checkColumns(state: RecordState, creating: boolean): Row {
  const changed = changes(state)
  for (const column of state.info.columns.values()) {
    const { name } = column
    const value = changed[name]
    if (value === undefined) {
      const missing = creating && state.record[name] === undefined && !column.nullable && !column.defaulted
      if (missing) refuse(state, 'PresenceOf', 'required', [name])
    } else if (column.computed) {
      refuse(state, 'InvalidValue', 'generated', [name])
    } else if (value === null) {
      if (!column.nullable) refuse(state, 'PresenceOf', 'required', [name])
    } else {
      const issue = findColumnIssue(column, value)
      if (issue) state.messages.appendMessage(wordedMessage(issue, name, 'InvalidValue'))
    }
  }
  return changed
}

/** Checks the virtual foreign keys among `values` that are not as in `checked`. */
export async function checkParents(state: RecordState, values: Row, checked: Row = {}): Promise<void> {
  for (const column of state.info.columns.values()) {
    const value = values[column.name]
    if (!column.parent || value == null || value === checked[column.name]) continue
    if (state.messages.filter(column.name).length > 0) continue
    const parent = parentTable(state.info, column)
    if (await anyRowWith(parent, { [parent.key[0]!.name]: value })) continue
    refuse(state, 'ConstraintViolation', 'foreignKey', [column.name])
  }
}

function parentTable(info: TableInfo, { name, parent }: ColumnInfo): TableInfo {
  const table = tableOf(parent!())
  if (table?.key.length === 1) return table
  throw new InvalidModelError(
    info.name,
    `needs belongsTo.${name} to return a model class whose key is one column`,
  )
}
