import { changedInternals } from '../../diagnostics/changed-internals.js'
import type { Warning } from '../../diagnostics/warnings.js'
import { abilities } from '../drizzle-internals/check-internals.js'
import { clientOf, driverOf, isPool, kindOf } from '../drizzle-internals/session.js'
import type { DatabaseScope } from './scope.js'

/** Where a session's name does not tell which of Drizzle's drivers it is. */
const OTHER_NAMES: Record<string, string | undefined> = {
  AwsDataApiSession: 'aws-data-api',
  BunSQLSession: 'bun-sql',
  ExpoSQLiteSession: 'expo-sqlite',
  MySqlRemoteSession: 'mysql-proxy',
  NeonHttpSession: 'neon-http',
  NeonSession: 'neon-serverless',
  PgliteSession: 'pglite',
  PgRemoteSession: 'pg-proxy',
  PlanetscaleSession: 'planetscale-serverless',
  SQLiteBunSession: 'bun-sqlite',
  SQLiteD1Session: 'd1',
  SQLiteDOSession: 'durable-sqlite',
  SQLiteRemoteSession: 'sqlite-proxy',
  SQLJsSession: 'sql-js',
  TiDBServerlessSession: 'tidb-serverless',
  VercelPgSession: 'vercel-postgres',
  XataHttpSession: 'xata-http',
}

/** What is to be said of a database when models first meet it. */
export function driverWarnings({ db, missing }: DatabaseScope, place: string): Warning[] {
  const changes = missing.map((ability) => changedInternals('Drizzle', ...abilities[ability]))
  const unsafe = unsafeDriver(db, place)
  return unsafe ? [unsafe, ...changes] : changes
}

function unsafeDriver(db: object, place: string): Warning | undefined {
  const driver = driverOf(db)
  if (driver === 'postgres.js' && isBeforeVersion4(clientOf(db))) {
    return {
      code: 'UNSAFE_DRIVER',
      place,
      problem: 'postgres.js 3 ends the process when it loses a connection during a transaction.',
      fix: 'Use postgres.js 4, or pg.',
    }
  }
  if (driver) return undefined
  const kind = kindOf(db)
  return {
    code: 'UNSAFE_DRIVER',
    place,
    problem:
      `models cannot vouch for Drizzle's driver "${OTHER_NAMES[kind] ?? kind.replace(/Session$/, '')}": ` +
      "a rollback may undo another request's write, and a refused write may throw in place of giving messages.",
    fix: 'Use pg, postgres.js, mysql2, better-sqlite3 or libSQL.',
  }
}

const isBeforeVersion4 = (postgres: object): boolean => isPool(postgres) && !('stats' in postgres)
