import type { Database, Driver } from '../drizzle-internals/session.js'
import { abilities, type Ability } from '../drizzle-internals/check-internals.js'
import { ChangedInternalsError, TransactionAbortedError } from '../errors.js'
import type { Dialect } from '../drivers/dialect.js'
import type { Queue } from '../drivers/queue.js'
import type { TransactionOptions } from './transaction-options.js'

/** Where statements run: on the database itself, in a transaction, or in a savepoint of one. */
export interface DatabaseScope {
  db: Database
  dialect: Dialect
  driver: Driver | undefined
  /** What models cannot do here, since Drizzle or the driver has changed. */
  missing: Ability[]
  /** The result of `withReplicas`, for reads on which no write depends. */
  replicas?: Database
  /** Present where statements share one connection or one write lock, and so must take turns. */
  queue?: Queue
  /** Absent on the database itself, and on a transaction that Drizzle began. */
  parent?: DatabaseScope
  /** 0 on the database itself. */
  depth: number
  options?: TransactionOptions
  /** `left`: Drizzle's transaction was joined, and how it ends cannot be seen. */
  state: 'open' | 'committed' | 'rolled back' | 'left'
  /** The first unexpected error of a transaction, after which it must not commit. */
  firstError?: unknown
  /** Puts records back as they were, should the transaction roll back. */
  undo?: (() => void)[]
}

export const inTransaction = (scope: DatabaseScope): boolean => scope.depth > 0

/** Work that outlives a committed transaction, such as a timer, carries on outside it. */
export function stillOpen(scope: DatabaseScope): DatabaseScope {
  return scope.state === 'committed' && scope.parent ? stillOpen(scope.parent) : scope
}

export function assertUsable(scope: DatabaseScope): void {
  if (scope.state === 'rolled back') throw new TransactionAbortedError('it was rolled back')
  if (scope.state === 'left')
    throw new TransactionAbortedError('withDatabase(tx) has returned, so await each query inside it')
  if (scope.firstError)
    throw new TransactionAbortedError('one of its statements failed', { cause: scope.firstError })
}

export function assertAble({ missing }: DatabaseScope, ability: Ability): void {
  if (missing.includes(ability)) throw new ChangedInternalsError(abilities[ability][1])
}

/** MySQL drops a deadlocked transaction unasked, and would commit each later statement by itself. */
export function markFailed(scope: DatabaseScope, error: unknown): void {
  if (inTransaction(scope)) scope.firstError ??= error
}

export function rollBack(scope: DatabaseScope): void {
  scope.state = 'rolled back'
  for (const undo of scope.undo?.toReversed() ?? []) undo()
}
