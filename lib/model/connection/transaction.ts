import { sql } from 'drizzle-orm'
import { sharedByCopies } from '../../copies/shared-by-copies.js'
import type { Database } from '../drizzle-internals/session.js'
import { InvalidArgumentError } from '../errors.js'
import { atomically } from './atomically.js'
import { currentScope, enclosingScope, runIn, takeTurn } from './current-scope.js'
import { Queue } from '../drivers/queue.js'
import { assertUsable, inTransaction, rollBack, type DatabaseScope } from './scope.js'
import { readOptions, type TransactionOptions } from './transaction-options.js'

/** The scope of each Drizzle database and transaction that models have met. */
export const knownScopes = sharedByCopies('databaseScopes', () => new WeakMap<object, DatabaseScope>())

/**
 * Runs `work` in a transaction that covers every model used inside it. It commits when `work`
 * resolves and rolls back when it throws. Inside another transaction it is a savepoint.
 * `work` gets Drizzle's transaction, for queries of its own.
 *
 * @example
 * await transaction(async () => {
 *   const product = await Product.findFirst({ where: { id }, forUpdate: true })
 *   await product.assign({ stock: product.stock - 1 }).saveOrFail()
 *   await order.saveOrFail()
 * })
 */
export async function transaction<Result, Tx = unknown>(
  work: (tx: Tx) => Result | PromiseLike<Result>,
  options?: TransactionOptions,
): Promise<Result> {
  if (typeof work !== 'function') throw new InvalidArgumentError('transaction() takes a function')
  const scope = currentScope()
  return transactionIn(scope instanceof Promise ? await scope : scope, (tx) => work(tx as Tx), options)
}

export function transactionIn<Result>(
  outer: DatabaseScope,
  work: (tx: Database) => Result | PromiseLike<Result>,
  givenOptions: unknown,
): Promise<Result> {
  return takeTurn(outer, async (parent) => {
    const options = readOptions(givenOptions, parent)
    const queue = new Queue()
    const scope: DatabaseScope = {
      ...parent,
      replicas: undefined,
      parent,
      queue,
      depth: parent.depth + 1,
      options: parent.options ?? options,
      undo: [],
    }
    let release: (() => void) | undefined

    const inside = async (db: Database): Promise<Result> => {
      scope.db = db
      if (db !== parent.db) knownScopes.set(db, scope)
      let value: Result
      try {
        value = await runIn(scope, async () => work(db))
      } finally {
        // Statements under way finish first. Later ones wait to learn how the transaction ended.
        release = await queue.hold()
      }
      assertUsable(scope)
      // After a failed query on `tx`, PostgreSQL would answer COMMIT with a silent rollback.
      if (scope.dialect === 'PostgreSQL' && !inTransaction(parent)) await db.execute(sql`select 1`)
      return value
    }
    const isInside = (): boolean => enclosingScope((each) => each === scope) !== undefined

    try {
      const result = await atomically(parent, inside, { options, isInside })
      scope.state = 'committed'
      for (const undo of scope.undo!) parent.undo?.push(undo)
      return result
    } catch (error) {
      rollBack(scope)
      throw error
    } finally {
      scope.undo = undefined
      release?.()
    }
  })
}
