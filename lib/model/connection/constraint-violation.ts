import { originalWording } from '../drivers/redact-error.js'
import type { Dialect } from '../drivers/dialect.js'

/** A write that the database refused because of its data. */
export interface ConstraintViolation {
  /** `reference`: the row's parent is missing. `referenced`: other rows need this one. */
  kind: 'unique' | 'reference' | 'referenced' | 'null' | 'value' | 'conflict'
  /** Names in the database, as far as the error gives them. */
  columns: string[]
  constraint?: string
}

interface DriverError extends Error {
  code?: unknown
  errno?: number
  detail?: string
  where?: string
  column?: string
  constraint?: string
  /** The same two, as postgres.js names them. */
  column_name?: string
  constraint_name?: string
}

const readers = { PostgreSQL: fromPostgres, MySQL: fromMysql, SQLite: fromSqlite }

/**
 * The constraint that a driver's error says was violated.
 * Any other error, such as a lost connection or a deadlock, gives undefined.
 */
export function readConstraintViolation(error: unknown, dialect: Dialect): ConstraintViolation | undefined {
  const cause = driverError(error)
  return cause && readers[dialect]({ ...cause, message: cause.message, ...originalWording.get(cause) })
}

/** Drizzle's wrapper quotes the parameters, which could imitate the driver's wording. */
export function driverError(error: unknown): DriverError | undefined {
  const cause = error instanceof Error && 'query' in error && error.cause ? error.cause : error
  return cause instanceof Error ? cause : undefined
}

function fromPostgres(error: DriverError): ConstraintViolation | undefined {
  const { code, message, detail, column = error.column_name, constraint = error.constraint_name } = error
  const columns = identifiers(detail?.match(/\((.*?)\)=\(/)?.[1]?.replaceAll(/::[\w ]+|\w+\(|'[^']*'/g, ' '))
  if (code === '23505') return { kind: 'unique', columns, constraint }
  if (code === '23502') return { kind: 'null', columns: column ? [column] : [] }
  if (code === '23503') return { kind: message.startsWith('update or') ? 'referenced' : 'reference', columns }
  if (code === '23001') return { kind: 'referenced', columns: [] }
  if (code === '23P01') return { kind: 'conflict', columns: [] }
  // Class 22 is bad data. 54000 is, among others, a value too large for its index.
  if (/^(22...|23514|54000)$/.test(String(code)))
    return { kind: 'value', columns: column ? [column] : [], constraint }
  return undefined
}

function fromMysql({ errno, message }: DriverError): ConstraintViolation | undefined {
  const found = (pattern: RegExp): string[] => identifiers(message.match(pattern)?.[1])
  switch (errno) {
    case 1062:
      return {
        kind: 'unique',
        columns: [],
        constraint: message.match(/for key '(?:[^'.]*\.)?([^']*)'$/)?.[1],
      }
    case 1048:
    case 1364:
      return { kind: 'null', columns: found(/'([^']+)'/) }
    case 1216:
    case 1452:
      return { kind: 'reference', columns: found(/FOREIGN KEY \((.*?)\)/) }
    case 1217:
    case 1451:
      return { kind: 'referenced', columns: [] }
    case 3819:
    case 4025:
      return { kind: 'value', columns: [], constraint: message.match(/['`]([^'`]+)['`]/)?.[1] }
    case 1264:
    case 1265:
    case 1292:
    case 1366:
    case 1406:
    case 1690:
    case 3140:
      return { kind: 'value', columns: found(/['`]([^'`]+)['`] at row \d+$/) }
    default:
      return undefined
  }
}

/** SQLite's drivers differ in their codes, but all pass on its wording. */
function fromSqlite({ message }: DriverError): ConstraintViolation | undefined {
  const [, kind, subject = ''] =
    message.match(/\b(UNIQUE|NOT NULL|CHECK|FOREIGN KEY) constraint failed(?:: (.*))?/) ?? []
  const index = subject.match(/^index '(.*)'$/)?.[1]
  const columns = index ? [] : subject.split(', ').map((name) => name.slice(name.indexOf('.') + 1))
  if (kind === 'UNIQUE') return { kind: 'unique', columns, constraint: index }
  if (kind === 'NOT NULL') return { kind: 'null', columns }
  if (kind === 'CHECK') return { kind: 'value', columns: [], constraint: subject }
  if (kind === 'FOREIGN KEY') return { kind: 'reference', columns: [] }
  const strict = message.match(/cannot store \w+ value in \w+ column [^.]+\.(.+)$/)?.[1]
  return strict ? { kind: 'value', columns: [strict] } : undefined
}

function identifiers(list = ''): string[] {
  return (list.match(/"[^"]+"|`[^`]+`|[\p{L}\p{N}_$]+/gu) ?? []).map((name) => name.replaceAll(/["`]/g, ''))
}
