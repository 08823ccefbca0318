import { sharedByCopies } from '../../copies/shared-by-copies.js'
import { ConnectionBusyError, TransactionAbortedError } from '../errors.js'
import { canReplace } from './can-replace.js'

interface SqliteClient {
  inTransaction: boolean
  prepare(text: string): SqliteStatement
}

interface SqliteStatement {
  database: SqliteClient
  readonly: boolean
}

type SqliteMethod = (this: never, ...args: unknown[]) => unknown

const STATEMENT_METHODS = ['run', 'get', 'all', 'iterate']

/** For each connection in a transaction, whether the calling code runs inside it. */
const open = sharedByCopies('sqliteTransactions', () => new WeakMap<object, () => boolean>())
const guarded = sharedByCopies('sqliteGuards', () => new WeakSet<object>())

/**
 * better-sqlite3 has one connection and cannot wait, so other code's writes throw until the returned
 * function is called. A rollback would otherwise take them along.
 */
export function guardBetterSqlite(connection: object, isInside: () => boolean): () => void {
  const client = connection as SqliteClient
  if (!guarded.has(client)) {
    guard(client, ['exec'], () => client)
    // Statements that were prepared long ago can only be reached through their prototype.
    const statements = Object.getPrototypeOf(client.prepare('select 1'))
    if (!guarded.has(statements)) {
      guard(statements, STATEMENT_METHODS, (statement: SqliteStatement) =>
        statement.readonly ? undefined : statement.database,
      )
    }
  }
  open.set(client, isInside)
  return () => open.delete(client)
}

export function canGuardBetterSqlite(connection: object): boolean {
  const client = connection as SqliteClient
  const statement = client.prepare('select 1')
  const hasOwnMethods = STATEMENT_METHODS.some((name) => Object.hasOwn(statement, name))
  const tellsWrites =
    typeof client.inTransaction === 'boolean' && statement.readonly && statement.database === client
  if (hasOwnMethods || !tellsWrites) return false
  return canReplace(client, ['exec']) && canReplace(Object.getPrototypeOf(statement), STATEMENT_METHODS)
}

function guard(target: object, names: string[], writesTo: (self: never) => SqliteClient | undefined): void {
  guarded.add(target)
  const methods = target as Record<string, SqliteMethod>
  for (const name of names) {
    const original = methods[name]!
    methods[name] = function (...args) {
      const client = writesTo(this)
      if (client) assertMayWrite(client)
      return original.apply(this, args)
    }
  }
}

function assertMayWrite(client: SqliteClient): void {
  const isInside = open.get(client)
  if (!isInside) return
  if (!isInside()) throw new ConnectionBusyError()
  // RAISE(ROLLBACK) or a full disk ends a transaction unasked, and each later write would commit by itself.
  if (!client.inTransaction) throw new TransactionAbortedError('SQLite has rolled it back')
}
