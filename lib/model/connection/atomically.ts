import { sql, type SQL } from 'drizzle-orm'
import { clientOf, isSynchronous } from '../drizzle-internals/session.js'
import { guardBetterSqlite } from '../drizzle-internals/guard-better-sqlite.js'
import { inDriverTransaction, type TransactionSettings, type Work } from './driver-transaction.js'
import { assertAble, inTransaction, markFailed, type DatabaseScope } from './scope.js'

/** Wraps statements in a transaction, or in a savepoint inside one. The caller must have the scope's turn. */
export function atomically<Result>(
  scope: DatabaseScope,
  work: Work<Result>,
  settings: TransactionSettings = {},
): Promise<Result> {
  if (inTransaction(scope)) return inSavepoint(scope, work)
  return isSynchronous(scope.db)
    ? inSynchronousSqlite(scope, work, settings)
    : inDriverTransaction(scope, work, settings)
}

function inSavepoint<Result>(scope: DatabaseScope, work: Work<Result>): Promise<Result> {
  // postgres.js fails a transaction in which any statement failed, except inside a savepoint of its own making.
  if (scope.driver === 'postgres.js') return inDriverTransaction(scope, work, {})
  const savepoint = `savepoint model_${scope.depth}`
  const release = `release ${savepoint}`
  return between(scope, savepoint, release, [`rollback to ${savepoint}`, release], work)
}

/** The transactions of synchronous drivers cannot wait for a promise. */
async function inSynchronousSqlite<Result>(
  scope: DatabaseScope,
  work: Work<Result>,
  settings: TransactionSettings,
): Promise<Result> {
  assertAble(scope, 'transact')
  let unguard: (() => void) | undefined
  const guarded: Work<Result> = (db) => {
    if (scope.driver === 'better-sqlite3') unguard = guardBetterSqlite(clientOf(db), settings.isInside!)
    return work(db)
  }
  try {
    return await between(
      scope,
      `begin ${settings.options?.behavior ?? 'immediate'}`,
      'commit',
      ['rollback'],
      guarded,
    )
  } finally {
    unguard?.()
  }
}

async function between<Result>(
  scope: DatabaseScope,
  begin: string,
  commit: string,
  rollback: string[],
  work: Work<Result>,
): Promise<Result> {
  // Without a pause after BEGIN, in which other code could write before the guard is up.
  const begun = execute(scope, begin)
  if (!isSynchronous(scope.db)) await begun
  try {
    const result = await work(scope.db)
    await execute(scope, commit)
    return result
  } catch (error) {
    try {
      for (const statement of rollback) await execute(scope, statement)
    } catch {
      markFailed(scope, error)
    }
    throw error
  }
}

function execute({ db, dialect }: DatabaseScope, statement: string): unknown {
  if (dialect !== 'SQLite') return db.execute(sql.raw(statement))
  return (db as unknown as { run(query: SQL): unknown }).run(sql.raw(statement))
}
