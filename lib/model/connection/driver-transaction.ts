import { reserveConnection, type Sharing } from '../drizzle-internals/reserve-connection.js'
import { clientOf, isLocalLibsql, sessionOf, type Database } from '../drizzle-internals/session.js'
import { guardLibsql } from '../drizzle-internals/guard-libsql.js'
import { leaseFromMysql, leaseFromPg, type Connection } from '../drivers/lease.js'
import { leasedTransaction } from '../drizzle-internals/leased-transaction.js'
import { drizzleTransaction } from '../drizzle-internals/take-over-transactions.js'
import { CommitUnknownError } from '../errors.js'
import { isRefusedCommit } from './refused-commit.js'
import { assertAble, inTransaction, markFailed, type DatabaseScope } from './scope.js'
import type { TransactionOptions } from './transaction-options.js'

export type Work<Result> = (db: Database) => Promise<Result>

export interface TransactionSettings {
  options?: TransactionOptions
  /** Whether the calling code belongs to the transaction, where others share its connection. */
  isInside?: () => boolean
}

/** Runs Drizzle's transaction, and throws the error that tells how it ended. */
export async function inDriverTransaction<Result>(
  scope: DatabaseScope,
  work: Work<Result>,
  settings: TransactionSettings,
): Promise<Result> {
  assertAble(scope, 'takeOver')
  assertAble(scope, 'transact')
  let working: Promise<Result> | undefined
  let isWorkDone = false
  const watched: Work<Result> = (tx) =>
    (working = (async () => work(tx))().finally(() => (isWorkDone = true)))
  try {
    return await begin(scope, watched, settings)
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

async function begin<Result>(
  scope: DatabaseScope,
  work: Work<Result>,
  settings: TransactionSettings,
): Promise<Result> {
  const { db, driver, queue } = scope
  const { options, isInside = () => false } = settings
  const session = sessionOf(db)
  const sharing: Sharing = { isInside, afterwards: (task) => queue!.run(task) }

  if (driver === 'pg' || driver === 'mysql2') {
    const lease = queue
      ? reserveConnection(session.client as Connection, clientOf(db), sharing)
      : await (driver === 'pg' ? leaseFromPg : leaseFromMysql)(session.client)
    return leasedTransaction(session, lease, work, options)
  }
  if (!isLocalLibsql(db)) return db.transaction(work, options)

  const guard = guardLibsql(session.client)
  guard.sharing = sharing
  try {
    // The session's own method has been taken over, and would lead back here.
    return await drizzleTransaction(session, work)
  } finally {
    guard.sharing = undefined
  }
}
