import { publicCode, warningText } from '../../diagnostics/warnings.js'
import { defaultDriver } from '../drivers/default-driver.js'
import { driverWarnings } from './driver-warnings.js'
import { InvalidArgumentError } from '../errors.js'
import { runIn, setDefaultScope } from './current-scope.js'
import { scopeOf, transactionAround } from './scope-of.js'
import { assertUsable, inTransaction, rollBack, type DatabaseScope } from './scope.js'

/** What `drizzle()` returns, or a transaction of it. */
type AnyDatabase = { select: unknown; transaction: unknown }

const reported = new Set<string>()

/**
 * Gives models their default database. Call it once, before the first query.
 *
 * @example
 * useDatabase(drizzle(createClient({ url: 'file:shop.db' })))
 */
export function useDatabase(database: AnyDatabase): void {
  const scope = scopeOf(database, 'useDatabase() takes')
  setDefaultScope(scope)
  defaultDriver.warnings = driverWarnings(scope, 'useDatabase()')
  reportDriver(scope, 'useDatabase()')
}

/**
 * Runs `work` with every model inside it on this database, and returns its result. Given the `tx` of
 * Drizzle's `db.transaction()`, the models join that transaction.
 *
 * @example
 * await withDatabase(archive, () => Order.count())
 * await db.transaction((tx) => withDatabase(tx, () => order.saveOrFail()))
 */
export function withDatabase<Result>(database: AnyDatabase, work: () => PromiseLike<Result>): Promise<Result>
export function withDatabase<Result>(database: AnyDatabase, work: () => Result): Result
export function withDatabase(database: AnyDatabase, work: () => unknown): unknown {
  const named = scopeOf(database, 'withDatabase() takes')
  if (typeof work !== 'function')
    throw new InvalidArgumentError('withDatabase() takes a function after the database')
  reportDriver(named, 'withDatabase()')

  const around = transactionAround(named)
  const joins = !around && inTransaction(named) && !named.parent
  const scope = around ?? (joins ? { ...named, undo: [] } : named)
  return runIn(scope, () => {
    const result = work()
    if (!isThenable(result)) return result
    // A query of Drizzle's starts only when it is awaited, which must happen in here.
    return joins ? leaveAfter(result, scope) : Promise.resolve(result)
  })
}

/** An error is taken to end Drizzle's transaction, as it does unless the caller catches it. */
async function leaveAfter(work: PromiseLike<unknown>, scope: DatabaseScope): Promise<unknown> {
  try {
    const result = await work
    await scope.queue!.run(() => {
      assertUsable(scope)
      scope.state = 'left'
    })
    return result
  } catch (error) {
    await scope.queue!.run(() => rollBack(scope))
    throw error
  }
}

function isThenable(value: unknown): value is PromiseLike<unknown> {
  return typeof (value as PromiseLike<unknown> | undefined)?.then === 'function'
}

function reportDriver(scope: DatabaseScope, place: string): void {
  for (const warning of driverWarnings(scope, place)) {
    if (reported.has(warning.problem)) continue
    reported.add(warning.problem)
    process.emitWarning(warningText(warning), { code: publicCode(warning) })
  }
}
