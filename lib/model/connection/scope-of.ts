import { sharedByCopies } from '../../copies/shared-by-copies.js'
import {
  clientOf,
  driverOf,
  isLocalLibsql,
  isPool,
  isSynchronous,
  isTransaction,
} from '../drizzle-internals/session.js'
import { primaryOf, type Database } from '../drizzle-internals/session.js'
import { guardLibsql } from '../drizzle-internals/guard-libsql.js'
import { missingAbilities } from '../drizzle-internals/check-internals.js'
import { needsTakeOver, takeOverTransactions } from '../drizzle-internals/take-over-transactions.js'
import { InvalidArgumentError } from '../errors.js'
import { databaseDialect, type Dialect } from '../drivers/dialect.js'
import { checkDrizzleVersion } from '../table/drizzle-version.js'
import { inDriverTransaction } from './driver-transaction.js'
import { enclosingScope } from './current-scope.js'
import { Queue } from '../drivers/queue.js'
import type { DatabaseScope } from './scope.js'
import { knownScopes, transactionIn } from './transaction.js'

/** By client, since several Drizzle databases may share one connection. */
const queues = sharedByCopies('connectionQueues', () => new WeakMap<object, Queue>())

/** The scope of a Drizzle database or transaction. `subject` begins the error for anything else. */
export function scopeOf(database: unknown, subject: string): DatabaseScope {
  const known = knownScopes.get(database as object)
  if (known) return known
  checkDrizzleVersion()
  const dialect = databaseDialect(database)
  if (!dialect) {
    throw new InvalidArgumentError(
      `${subject} a Drizzle database for SQLite, PostgreSQL or MySQL: pass drizzle(client), not the client`,
    )
  }
  const db = database as Database
  const scope =
    db === primaryOf(db) ? open(db, dialect) : { ...scopeOf(primaryOf(db), subject), replicas: db }
  knownScopes.set(db, scope)
  return scope
}

/** Naming a database again must not escape from a transaction on it, nor wait for that to end. */
export function transactionAround(scope: DatabaseScope): DatabaseScope | undefined {
  const isSame = ({ db, queue }: DatabaseScope): boolean =>
    db === scope.db || (!!queue && queue === scope.queue)
  return enclosingScope((each) => each.depth > 0 && (isSame(each) || (!!each.parent && isSame(each.parent))))
}

function open(db: Database, dialect: Dialect): DatabaseScope {
  const missing = missingAbilities(db, dialect)
  const scope: DatabaseScope = { db, dialect, driver: driverOf(db), missing, depth: 0, state: 'open' }
  if (isTransaction(db)) return joined(scope)
  const client = clientOf(db)
  if (dialect === 'SQLite' || !isPool(client)) {
    if (!queues.has(client)) queues.set(client, new Queue())
    scope.queue = queues.get(client)
  }
  if (missing.includes('takeOver')) return scope
  if (isLocalLibsql(db)) guardLibsql(client)
  if (needsTakeOver(db)) joinTransactions(scope)
  return scope
}

function joined(scope: DatabaseScope): DatabaseScope {
  if (isSynchronous(scope.db)) {
    throw new InvalidArgumentError(
      "Models cannot join this driver's db.transaction(), which ends before any promise does: use transaction()",
    )
  }
  // Deeper than any savepoint around it, so that their names differ.
  const depth = (enclosingScope(() => true)?.depth ?? 0) + 1
  return { ...scope, depth, queue: new Queue() }
}

/**
 * Drizzle's own `db.transaction()` must take its turn on a single connection, or its rollback would undo
 * other requests' saves, and on SQLite's single lock. On a pool it only needs a connection that is safe to lose.
 */
function joinTransactions(scope: DatabaseScope): void {
  takeOverTransactions(scope.db, (work, options) =>
    scope.queue
      ? transactionIn(transactionAround(scope) ?? scope, work, options)
      : inDriverTransaction(scope, work, { options }),
  )
}
