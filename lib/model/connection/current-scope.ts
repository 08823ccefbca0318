import { AsyncLocalStorage } from 'node:async_hooks'
import { sharedByCopies } from '../../copies/shared-by-copies.js'
import { ChangedInternalsError, NoDatabaseError } from '../errors.js'
import { assertUsable, inTransaction, stillOpen, type DatabaseScope } from './scope.js'

/**
 * Tells the code inside a request, or inside a call of `withDatabase` or `transaction`, where its statements run.
 * An empty one stands for the default database.
 */
export interface DatabaseContext {
  scope?: DatabaseScope
  /** Finds the scope, for a request whose database the function in the `database` option has yet to choose. */
  choose?(): Promise<DatabaseScope>
  /** The context in which this one was entered. */
  outer?: DatabaseContext
}

export const databaseContexts = sharedByCopies(
  'databaseContexts',
  () => new AsyncLocalStorage<DatabaseContext | undefined>(),
)
const withholders = sharedByCopies('databaseWithholders', () => new Set<object>())
const fallback = sharedByCopies<{ scope?: DatabaseScope }>('defaultDatabase', () => ({}))

export function setDefaultScope(scope: DatabaseScope): void {
  fallback.scope = scope
}

/** Makes models throw outside any context, until the returned function is called. */
export function withholdDefault(): () => void {
  const withholder = {}
  withholders.add(withholder)
  return () => withholders.delete(withholder)
}

export function runIn<Result>(scope: DatabaseScope, work: () => Result): Result {
  return databaseContexts.run({ scope, outer: databaseContexts.getStore() }, work)
}

export function currentScope(): DatabaseScope | Promise<DatabaseScope> {
  const context = databaseContexts.getStore()
  if (context?.scope) return stillOpen(context.scope)
  if (context?.choose) return context.choose()
  if (!context && withholders.size > 0)
    throw new ChangedInternalsError('models throw outside a request or withDatabase()')
  if (!fallback.scope) throw new NoDatabaseError()
  return fallback.scope
}

/** The innermost scope around the calling code that passes the test, or lies within one that does. */
export function enclosingScope(test: (scope: DatabaseScope) => boolean): DatabaseScope | undefined {
  for (let context = databaseContexts.getStore(); context; context = context.outer) {
    const innermost = context.scope && stillOpen(context.scope)
    for (let scope = innermost; scope; scope = scope.parent) if (test(scope)) return innermost
  }
  return undefined
}

/** Runs a task once no other statement or transaction of the scope is in its way. */
export function takeTurn<Result>(
  scope: DatabaseScope,
  task: (scope: DatabaseScope) => Promise<Result>,
): Promise<Result> {
  if (!scope.queue) return task(scope)
  return scope.queue.run(() => {
    if (scope.state === 'committed') return takeTurn(stillOpen(scope), task)
    assertUsable(scope)
    return task(scope)
  })
}

/**
 * Like `takeTurn`, for a task that is one statement and takes no lock on the whole database. A driver that models do
 * not know may have one connection, or send each statement over HTTP. So such tasks wait for its transactions, but
 * not for each other.
 */
export function shareTurn<Result>(
  scope: DatabaseScope,
  task: (scope: DatabaseScope) => Promise<Result>,
): Promise<Result> {
  if (!scope.queue || scope.driver || inTransaction(scope)) return takeTurn(scope, task)
  return scope.queue.share(() => task(scope))
}
