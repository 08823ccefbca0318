import { and, eq } from 'drizzle-orm'
import { constraintColumns, property } from '../connection/constraint-columns.js'
import type { ConstraintViolation } from '../connection/constraint-violation.js'
import { anyRowIn } from '../query/any-row-with.js'
import type { Row } from '../table/table-info.js'
import { refuse } from './events.js'
import type { RecordState } from './state.js'

type WriteKind = 'create' | 'update' | 'delete'

/** Gives a write that the database refused the message that validation would have given it. */
export async function explainConstraintViolation(
  state: RecordState,
  constraintViolation: ConstraintViolation,
  operation: WriteKind,
  written: Row,
): Promise<void> {
  const { kind } = constraintViolation
  // SQLite words both ends of a foreign key alike, and ON DELETE SET NULL can break another table's rule.
  if (kind === 'referenced' || operation === 'delete')
    return refuse(state, 'ConstraintViolation', 'stillReferenced')

  const fields = constraintColumns(state.info, constraintViolation)
  if (kind === 'unique') return explainDuplicate(state, fields, operation)
  if (kind === 'null')
    return refuse(state, 'PresenceOf', fields.length > 0 ? 'required' : 'invalidRecord', fields)
  if (kind === 'value') {
    return fields.length === 1
      ? refuse(state, 'InvalidValue', 'invalid', fields)
      : refuse(state, 'InvalidValue', 'invalidRecord')
  }
  const orphaned =
    kind === 'reference' && fields.length === 0 ? await orphanedColumns(state, written) : fields
  refuse(state, 'ConstraintViolation', orphaned.length > 0 ? 'foreignKey' : 'conflict', orphaned)
}

function explainDuplicate(state: RecordState, fields: string[], operation: WriteKind): void {
  const covers = (names: string[]): boolean =>
    names.length === fields.length && names.every((name) => fields.includes(name))
  if (operation === 'create' && covers(state.info.key.map(({ name }) => name))) {
    return refuse(state, 'InvalidCreateAttempt', 'alreadyExists')
  }
  const expected = state.writing!.uniqueMessages.find(({ columns }) => covers(columns))
  if (expected) state.messages.appendMessage(expected.message)
  else refuse(state, 'Uniqueness', uniquenessKey(fields), fields)
}

function uniquenessKey({ length }: string[]): 'duplicate' | 'uniqueness' | 'combinedUniqueness' {
  if (length === 0) return 'duplicate'
  return length === 1 ? 'uniqueness' : 'combinedUniqueness'
}

/** SQLite does not say which foreign key failed, so each declared one is looked up. */
async function orphanedColumns({ info, record }: RecordState, written: Row): Promise<string[]> {
  for (const foreignKey of info.foreignKeys) {
    const { columns, foreignColumns } = foreignKey.reference()
    const names = columns.map(({ name }) => property(info, name)!)
    if (!names.some((name) => name in written) || names.some((name) => record[name] == null)) continue
    const condition = and(...foreignColumns.map((column, index) => eq(column, record[names[index]!])))
    if (!(await anyRowIn(info, foreignColumns[0]!.table, condition!))) return names
  }
  return []
}
