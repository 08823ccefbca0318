import { TransactionAbortedError } from '../errors.js'
import type { Database, Session } from './session.js'
import type { Lease } from '../drivers/lease.js'
import { drizzleTransaction } from './take-over-transactions.js'

/** After a deadlock or a changed snapshot, MySQL has rolled back and would commit each later statement by itself. */
const MYSQL_ROLLED_BACK = new Set<unknown>([1213, 1020])

/**
 * Runs Drizzle's transaction on a connection that we hold. Left to take one itself, Drizzle loses the
 * pool's slot when BEGIN fails, and returns a connection to the pool whose ROLLBACK failed.
 */
export async function leasedTransaction<Result>(
  session: Session,
  lease: Lease,
  work: (tx: Database) => Promise<Result>,
  options: object | undefined,
): Promise<Result> {
  const { connection, letThrough = (call) => call() } = lease
  let isOver = false
  let mayBeInTransaction = false
  let rolledBackBy: unknown

  const send = (method: 'query' | 'execute', args: unknown[]): unknown => {
    // By now the connection may be in another request's transaction.
    if (isOver) return Promise.reject(new TransactionAbortedError('it has ended'))
    if (rolledBackBy && (args[0] as { sql?: string }).sql !== 'rollback')
      return Promise.reject(new TransactionAbortedError('MySQL has rolled it back', { cause: rolledBackBy }))
    const result = letThrough(() => connection[method]!(...args))
    if (result instanceof Promise) result.then(onSuccess, onError)
    return result
  }
  const onSuccess = (): void => void (mayBeInTransaction = false)
  const onError = (error: { errno?: unknown } | undefined): void => {
    mayBeInTransaction = true
    if (MYSQL_ROLLED_BACK.has(error?.errno)) rolledBackBy = error
  }

  const client = Object.create(connection, {
    query: { value: (...args: unknown[]) => send('query', args) },
    execute: { value: (...args: unknown[]) => send('execute', args) },
  })
  const own: Session = Object.assign(Object.create(Object.getPrototypeOf(session)), session, { client })
  try {
    return await drizzleTransaction(own, work, options)
  } finally {
    isOver = true
    lease.end(mayBeInTransaction)
  }
}
