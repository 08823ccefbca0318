import { entityKind } from 'drizzle-orm'
import type { PgDatabase, PgQueryResultHKT } from 'drizzle-orm/pg-core'

/** Drizzle's dialects share no type, but their builders agree in all that models use of them. */
export type Database = PgDatabase<PgQueryResultHKT>

export type Driver = 'pg' | 'postgres.js' | 'mysql2' | 'better-sqlite3' | 'libSQL'

/** The part of a Drizzle database that talks to the driver. */
export interface Session {
  client: object
  transaction<Result>(work: (tx: Database) => Promise<Result>, options?: object): Promise<Result>
}

const noSession = {} as Session

const DRIVERS: Record<string, Driver | undefined> = {
  NodePgSession: 'pg',
  PostgresJsSession: 'postgres.js',
  MySql2Session: 'mysql2',
  BetterSQLiteSession: 'better-sqlite3',
  LibSQLSession: 'libSQL',
}

/** An empty one if Drizzle no longer has it there, so that the driver counts as unknown. */
export const sessionOf = (db: object): Session => (db as { session?: Session }).session ?? noSession

export const kindOf = (db: object): string => String(Reflect.get(sessionOf(db).constructor, entityKind))

/** Undefined for a driver whose errors and transactions models do not know. */
export const driverOf = (db: object): Driver | undefined => DRIVERS[kindOf(db)]

/** The database behind the result of `withReplicas`, or else the database itself. */
export const primaryOf = (db: object): Database =>
  (db as { $primary?: Database }).$primary ?? (db as Database)

export const isTransaction = (db: object): boolean => 'rollback' in db

export const isSynchronous = (db: object): boolean => (db as { resultKind?: string }).resultKind === 'sync'

/** What all Drizzle databases on one connection or pool have in common. mysql2 wraps its connections anew each time. */
export function clientOf(db: object): object {
  const client = sessionOf(db).client ?? (db as { $client?: object }).$client ?? sessionOf(db)
  return driverOf(db) === 'mysql2' ? ((client as { connection?: object }).connection ?? client) : client
}

/** libSQL on a file or in memory, as opposed to a server. */
export const isLocalLibsql = (db: object): boolean =>
  driverOf(db) === 'libSQL' && (clientOf(db) as { protocol?: string }).protocol === 'file'

/** Knows the pools of pg, mysql2 and postgres.js. Taking turns on any other client is slower, but safe. */
export function isPool(client: object): boolean {
  // Drizzle takes a wrapper for a pool of pg by its class's name, and this must agree with it.
  const isNamedPool = /Pool/.test(client.constructor?.name) && 'connect' in client && !('release' in client)
  return 'totalCount' in client || 'getConnection' in client || 'reserve' in client || isNamedPool
}
