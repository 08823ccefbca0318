import { sql, type SQL } from 'drizzle-orm'
import { closeConnection } from '../drivers/close-connection.js'
import { clientOf, isSynchronous, sessionOf, type Database } from '../drivers/driver.js'
import { guardSqlite } from '../drivers/guard-sqlite.js'
import { leaseFromMysql, leaseFromPg, type Connection, type Lease } from '../drivers/lease.js'
import { leasedTransaction } from '../drivers/leased-transaction.js'
import { CommitUnknownError } from '../errors.js'
import { isRefusedCommit } from './refused-commit.js'
import { inTransaction, markFailed, type Scope } from './scope.js'
import type { TransactionOptions } from './transaction-options.js'

type Work<Result> = (db: Database) => Promise<Result>

interface Terms {
  options?: TransactionOptions
  /** Whether the calling code belongs to the transaction, where others share its connection. */
  isInside?: () => boolean
}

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
    if (scope.driver === 'better-sqlite3') unguard = guardSqlite(clientOf(db), terms.isInside!)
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

export async function inDriverTransaction<Result>(
  scope: Scope,
  work: Work<Result>,
  terms: Terms,
): Promise<Result> {
  let working: Promise<Result> | undefined
  let isWorkDone = false
  const watched: Work<Result> = (tx) =>
    (working = (async () => work(tx))().finally(() => (isWorkDone = true)))
  try {
    const lease = await leaseFor(scope, terms)
    return await (lease
      ? leasedTransaction(sessionOf(scope.db), lease, watched, terms.options)
      : scope.db.transaction(watched, terms.options))
  } catch (error) {
    // postgres.js reports a lost connection at once, while the work may still be running.
    const wasCommitting = isWorkDone && !inTransaction(scope)
    // Drizzle throws the error of a failed ROLLBACK in place of the one that led to it.
    await working
    if (wasCommitting && !isRefusedCommit(error, scope)) throw new CommitUnknownError({ cause: error })
    markFailed(scope, error)
    throw error
  }
}

function leaseFor(
  { db, driver, queue }: Scope,
  { isInside = () => false }: Terms,
): Lease | Promise<Lease> | undefined {
  if (driver !== 'pg' && driver !== 'mysql2') return undefined
  const { client } = sessionOf(db)
  if (!queue) return driver === 'pg' ? leaseFromPg(client) : leaseFromMysql(client)
  return closeConnection(client as Connection, clientOf(db), {
    isInside,
    afterwards: (task) => queue.run(task),
  })
}
