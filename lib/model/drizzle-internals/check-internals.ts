import type { Dialect } from '../drivers/dialect.js'
import { canReplace } from './can-replace.js'
import { inexactColumns } from './exact-dates.js'
import { canGuardBetterSqlite } from './guard-better-sqlite.js'
import { canGuardLibsql } from './guard-libsql.js'
import { takesPreparedQueries } from './prepared-queries.js'
import {
  clientOf,
  driverOf,
  isLocalLibsql,
  isPool,
  isTransaction,
  sessionOf,
  type Database,
} from './session.js'
import { canTakeOverTransactions, needsTakeOver } from './take-over-transactions.js'
import { watchDatabase } from './watch-errors.js'

/** What models can only do by reaching into Drizzle or a driver. */
export type Ability = 'prepare' | 'redact' | 'takeOver' | 'transact' | 'readDates'

/** For each, the part that it needs, and what happens without it. */
export const abilities: Record<Ability, [part: string, consequence: string]> = {
  prepare: ['its prepared queries', "models use Drizzle's builders, which are slower"],
  redact: ['the errors of its queries', 'models with hidden columns throw'],
  takeOver: ['its own transactions', 'transactions throw, and so do writes to a shared connection'],
  transact: ["the driver's connections", 'transactions throw'],
  readDates: ['its reading of dates', 'models with a date or timestamp column throw'],
}

/** Checks each reach of this folder on one database. None of them sends it a statement. */
export function missingAbilities(db: Database, dialect: Dialect): Ability[] {
  const checks: Record<Ability, () => boolean> = {
    // A driver that models do not know has its own warning, and always uses the builders.
    prepare: () => !driverOf(db) || takesPreparedQueries(db, dialect),
    redact: () => watchDatabase(db, dialect),
    takeOver: () => isTransaction(db) || canTakeOver(db),
    transact: () => isTransaction(db) || canTransact(db, dialect),
    readDates: () => dialect !== 'PostgreSQL' || inexactColumns.size === 0,
  }
  return (Object.keys(checks) as Ability[]).filter((ability) => !holds(checks[ability]))
}

function holds(check: () => boolean): boolean {
  try {
    return check()
  } catch {
    return false
  }
}

function canTakeOver(db: Database): boolean {
  if (isLocalLibsql(db) && !canGuardLibsql(clientOf(db))) return false
  return !needsTakeOver(db) || canTakeOverTransactions(db)
}

function canTransact(db: Database, dialect: Dialect): boolean {
  const { resultKind } = db as { resultKind?: unknown }
  if (dialect === 'SQLite' && resultKind !== 'sync' && resultKind !== 'async') return false
  const driver = driverOf(db)
  if (!driver) return true
  if (!Object.hasOwn(sessionOf(db), 'client')) return false

  const client = clientOf(db)
  if (driver === 'better-sqlite3') return canGuardBetterSqlite(client)
  if (driver !== 'pg' && driver !== 'mysql2') return true
  const canReserve = 'on' in client && canReplace(client, ['query'])
  return isPool(client) || canReserve
}
