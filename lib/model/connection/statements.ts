import { WrongDialectError } from '../errors.js'
import type { TableInfo } from '../table/table-info.js'
import { atomically } from './atomically.js'
import { retryDeadlocks } from './retry-deadlocks.js'
import { clientOf, currentScope, markFailed, takeTurn, type Database, type Scope } from './scope.js'
import { readViolation, type Violation } from './violation.js'

type Statements<Result> = (db: Database) => PromiseLike<Result>

export async function read<Result>(info: TableInfo, select: Statements<Result>): Promise<Result> {
  const scope = scopeFor(info)
  if (!scope.parent && (clientOf(scope.db) as { protocol?: string }).protocol === 'file') {
    try {
      return await select(scope.db)
    } catch {
      // libsql reads past any open transaction on a second connection, unless the database is in
      // memory or locked. The read then waits for its turn, where any other error happens again.
    }
  }
  return takeTurn(async (turn) => {
    try {
      return await select(turn.db)
    } catch (error) {
      markFailed(turn, error)
      throw error
    }
  })
}

/**
 * Runs a write, and resolves to the constraint that refused it, if one did. `adopt` takes the result
 * into the record, and returns what undoes that.
 */
export async function write<Result>(
  info: TableInfo,
  statements: Statements<Result>,
  adopt: (result: Result) => (() => void) | void,
): Promise<Violation | undefined> {
  scopeFor(info)
  return takeTurn(async (scope) => {
    try {
      const undo = adopt(await isolated(scope, async (db) => statements(db)))
      if (undo) onRollback(undo, scope)
      return undefined
    } catch (error) {
      const violation = readViolation(error, scope.dialect)
      if (violation) return violation
      markFailed(scope, error)
      throw error
    }
  })
}

function isolated<Result>(scope: Scope, statements: (db: Database) => Promise<Result>): Promise<Result> {
  // Any error spoils a PostgreSQL transaction.
  if (scope.dialect === 'PostgreSQL' && scope.parent) return atomically(scope, statements)
  // MySQL reads the row back in a second statement.
  if (scope.dialect === 'MySQL' && !scope.parent) return retryDeadlocks(() => atomically(scope, statements))
  return statements(scope.db)
}

export function onRollback(undo: () => void, scope = currentScope()): void {
  if (scope.parent) scope.undo.push(undo)
}

function scopeFor(info: TableInfo): Scope {
  const scope = currentScope()
  if (scope.dialect !== info.dialect) throw new WrongDialectError(info.name, info.dialect, scope.dialect)
  return scope
}
