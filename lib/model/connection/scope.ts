import { AsyncLocalStorage } from 'node:async_hooks'
import type { PgDatabase, PgQueryResultHKT } from 'drizzle-orm/pg-core'
import { InvalidArgumentError, NoDatabaseError, TransactionAbortedError } from '../errors.js'
import { databaseDialect, type Dialect } from '../table/dialect.js'
import { Queue } from './queue.js'

/** Drizzle's dialects share no type, but their builders agree in all that models use of them. */
export type Database = PgDatabase<PgQueryResultHKT>

/** Where statements run: on the database itself, in a transaction, or in a savepoint of one. */
export interface Scope {
  db: Database
  dialect: Dialect
  /** Present where statements share one connection or one write lock, and so must take turns. */
  queue?: Queue
  /** Absent on the database itself. */
  parent?: Scope
  depth: number
  state: 'open' | 'committed' | 'rolled back'
  /** The first unexpected error of a transaction, after which it must not commit. */
  failure?: unknown
  /** Puts records back as they were, should the transaction roll back. */
  undo: (() => void)[]
}

export const scopes = new AsyncLocalStorage<Scope>()
let root: Scope | undefined

/**
 * Gives all models their database. Call it once, before the first query.
 *
 * @example
 * useDatabase(drizzle(createClient({ url: 'file:shop.db' })))
 */
export function useDatabase(database: { select: unknown; transaction: unknown }): void {
  const dialect = databaseDialect(database)
  if (!dialect) {
    throw new InvalidArgumentError(
      'useDatabase() takes a Drizzle database for SQLite, PostgreSQL or MySQL: pass drizzle(client), not the client',
    )
  }
  if (root?.db === database) return
  const queue = dialect !== 'SQLite' && isPool(clientOf(database)) ? undefined : new Queue()
  root = { db: database as Database, dialect, queue, depth: 0, state: 'open', undo: [] }
}

export function clientOf(database: object): object {
  return (database as { $client?: object }).$client ?? {}
}

/** Knows the pools of pg, mysql2 and postgres.js. Taking turns on any other client is slower, but safe. */
function isPool(client: object): boolean {
  return 'totalCount' in client || 'getConnection' in client || 'reserve' in client
}

export function currentScope(): Scope {
  let scope = scopes.getStore() ?? root
  if (!scope) throw new NoDatabaseError()
  // Work that outlives a committed transaction, such as a timer, carries on outside it.
  while (scope.state === 'committed' && scope.parent) scope = scope.parent
  return scope
}

/** Runs a task in the current scope once no other statement or transaction is in its way. */
export async function takeTurn<Result>(task: (scope: Scope) => Promise<Result>): Promise<Result> {
  const scope = currentScope()
  if (!scope.queue) return task(scope)
  return scope.queue.run(() => {
    if (scope.state === 'committed') return takeTurn(task)
    assertUsable(scope)
    return task(scope)
  })
}

export function assertUsable(scope: Scope): void {
  if (scope.state === 'rolled back') throw new TransactionAbortedError('it was rolled back')
  if (scope.failure)
    throw new TransactionAbortedError('one of its statements failed', { cause: scope.failure })
}

/** MySQL drops a deadlocked transaction unasked, and would commit each later statement by itself. */
export function markFailed(scope: Scope, error: unknown): void {
  if (scope.parent) scope.failure ??= error
}
