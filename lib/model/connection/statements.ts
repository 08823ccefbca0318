import { isLocalLibsql, type Database } from '../drizzle-internals/session.js'
import { abilities } from '../drizzle-internals/check-internals.js'
import { inexactColumns } from '../drizzle-internals/exact-dates.js'
import { ChangedInternalsError, InvalidArgumentError, WrongDialectError } from '../errors.js'
import type { TableInfo } from '../table/table-info.js'
import { atomically } from './atomically.js'
import { currentScope, databaseContexts, shareTurn, takeTurn } from './current-scope.js'
import { retryDeadlocks } from './retry-deadlocks.js'
import { assertAble, inTransaction, markFailed, stillOpen, type DatabaseScope } from './scope.js'
import { readConstraintViolation, type ConstraintViolation } from './constraint-violation.js'

type Statements<Result> = (db: Database) => Promise<Result>

/**
 * How current a read must be. `recent`: a replica or a cache may answer. `latest`: a write depends on it.
 * `locked`: its rows stay locked until the transaction ends.
 */
export type Freshness = 'recent' | 'latest' | 'locked'

type RunSelect<Result> = (db: Database, mayBeStale: boolean) => Promise<Result>

export function read<Result>(
  info: TableInfo,
  freshness: Freshness,
  select: RunSelect<Result>,
): Promise<Result> {
  const scope = currentScope()
  if (scope instanceof Promise) return scope.then(() => read(info, freshness, select))
  fitting(info, scope)

  const attempt = (turn: DatabaseScope): Promise<Result> => {
    if (inTransaction(turn)) return select(turn.db, false).catch((error: unknown) => fail(turn, error))
    if (freshness === 'locked') {
      throw new InvalidArgumentError(
        '"forUpdate" locks a row until its transaction ends, and there is none: call it inside transaction()',
      )
    }
    return freshness === 'recent' ? select(turn.replicas ?? turn.db, true) : select(turn.db, false)
  }

  // libSQL reads past any open transaction on a second connection, unless the database is in memory or
  // locked. The read then waits for its turn, where any other error happens again.
  const readsPast = scope.driver === 'libSQL' && !inTransaction(scope) && isLocalLibsql(scope.db)
  return readsPast ? attempt(scope).catch(() => takeTurn(scope, attempt)) : shareTurn(scope, attempt)
}

/**
 * Runs a write, and resolves to the constraint that refused it, if one did. `adopt` takes the result
 * into the record, and returns what undoes that.
 */
export async function write<Result>(
  info: TableInfo,
  statements: Statements<Result>,
  adopt: (result: Result) => (() => void) | void,
): Promise<ConstraintViolation | undefined> {
  const found = currentScope()
  // SQLite has one lock for all writers, and a write to MySQL is a transaction.
  const inTurn = info.dialect === 'PostgreSQL' ? shareTurn : takeTurn
  return inTurn(fitting(info, found instanceof Promise ? await found : found), async (scope) => {
    if (scope.queue) assertAble(scope, 'takeOver')
    try {
      const undo = adopt(await isolated(scope, statements))
      if (undo) scope.undo?.push(undo)
      return undefined
    } catch (error) {
      return readConstraintViolation(error, scope.dialect) ?? fail(scope, error)
    }
  })
}

function isolated<Result>(scope: DatabaseScope, statements: Statements<Result>): Promise<Result> {
  // Any error spoils a PostgreSQL transaction.
  if (scope.dialect === 'PostgreSQL' && inTransaction(scope)) return atomically(scope, statements)
  // MySQL reads the row back in a second statement.
  if (scope.dialect === 'MySQL' && !inTransaction(scope))
    return retryDeadlocks(() => atomically(scope, statements))
  return statements(scope.db)
}

export function onRollback(undo: () => void): void {
  const scope = databaseContexts.getStore()?.scope
  if (scope) stillOpen(scope).undo?.push(undo)
}

function fail(scope: DatabaseScope, error: unknown): never {
  markFailed(scope, error)
  throw error
}

/** The scope, if this table can be used in it. */
function fitting(info: TableInfo, scope: DatabaseScope): DatabaseScope {
  if (scope.dialect !== info.dialect) throw new WrongDialectError(info.name, info.dialect, scope.dialect)
  if (info.hidden.length > 0) assertAble(scope, 'redact')
  // A model may be declared after its database was checked.
  if (inexactColumns.size > 0 && [...info.columns.values()].some(({ column }) => inexactColumns.has(column)))
    throw new ChangedInternalsError(abilities.readDates[1])
  return scope
}
