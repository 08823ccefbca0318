import { sql } from 'drizzle-orm'
import { InvalidArgumentError } from '../errors.js'
import { atomically } from './atomically.js'
import { Queue } from './queue.js'
import { assertUsable, scopes, takeTurn, type Scope } from './scope.js'

/**
 * Runs `work` in a transaction that covers every model used inside it. It commits when `work`
 * resolves and rolls back when it throws. Inside another transaction it is a savepoint.
 * `work` gets Drizzle's transaction, for queries of its own.
 *
 * @example
 * await transaction(async () => {
 *   await order.saveOrFail()
 *   await product.assign({ stock: product.stock - 1 }).saveOrFail()
 * })
 */
export async function transaction<Result, Tx = unknown>(
  work: (tx: Tx) => Result | PromiseLike<Result>,
): Promise<Result> {
  if (typeof work !== 'function') throw new InvalidArgumentError('transaction() takes a function')
  return takeTurn(async (parent) => {
    const queue = new Queue()
    const scope: Scope = { ...parent, parent, queue, depth: parent.depth + 1, undo: [] }
    let release: (() => void) | undefined
    try {
      const result = await atomically(parent, async (db) => {
        scope.db = db
        let value: Result
        try {
          value = await scopes.run(scope, async () => work(db as Tx))
        } finally {
          // Statements under way finish first. Later ones wait to learn how the transaction ended.
          release = await queue.hold()
        }
        assertUsable(scope)
        // After a failed query on `tx`, PostgreSQL would answer COMMIT with a silent rollback.
        if (scope.dialect === 'PostgreSQL' && !parent.parent) await db.execute(sql`select 1`)
        return value
      })
      scope.state = 'committed'
      if (parent.parent) for (const undo of scope.undo) parent.undo.push(undo)
      return result
    } catch (error) {
      scope.state = 'rolled back'
      for (const undo of scope.undo.toReversed()) undo()
      throw error
    } finally {
      scope.undo = []
      release?.()
    }
  })
}
