import { sql, type SQL } from 'drizzle-orm'
import { clientOf, isSynchronous } from '../drivers/driver.js'
import { guardBetterSqlite } from '../drivers/guard-better-sqlite.js'
import { inDriverTransaction, type Terms, type Work } from './driver-transaction.js'
import { inTransaction, markFailed, type Scope } from './scope.js'

/** Wraps statements in a transaction, or in a savepoint inside one. The caller must have the scope's turn. */
export function atomically<Result>(scope: Scope, work: Work<Result>, terms: Terms = {}): Promise<Result> {
  if (inTransaction(scope)) return inSavepoint(scope, work)
  return isSynchronous(scope.db)
    ? inSynchronousSqlite(scope, work, terms)
    : inDriverTransaction(scope, work, terms)
}

function inSavepoint<Result>(scope: Scope, work: Work<Result>): Promise<Result> {
  // postgres.js fails a transaction in which any statement failed, except inside a savepoint of its own making.
  if (scope.driver === 'postgres.js') return inDriverTransaction(scope, work, {})
  const savepoint = `savepoint model_${scope.depth}`
  const release = `release ${savepoint}`
  return between(scope, savepoint, release, [`rollback to ${savepoint}`, release], work)
}

/** The transactions of synchronous drivers cannot wait for a promise. */
async function inSynchronousSqlite<Result>(scope: Scope, work: Work<Result>, terms: Terms): Promise<Result> {
  let unguard: (() => void) | undefined
  const guarded: Work<Result> = (db) => {
    if (scope.driver === 'better-sqlite3') unguard = guardBetterSqlite(clientOf(db), terms.isInside!)
    return work(db)
  }
  try {
    return await between(
      scope,
      `begin ${terms.options?.behavior ?? 'immediate'}`,
      'commit',
      ['rollback'],
      guarded,
    )
  } finally {
    unguard?.()
  }
}

async function between<Result>(
  scope: Scope,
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

function execute({ db, dialect }: Scope, statement: string): unknown {
  if (dialect !== 'SQLite') return db.execute(sql.raw(statement))
  return (db as unknown as { run(query: SQL): unknown }).run(sql.raw(statement))
}
