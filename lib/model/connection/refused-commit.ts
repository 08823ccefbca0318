import type { DatabaseScope } from './scope.js'
import { driverError } from './constraint-violation.js'

/** PostgreSQL's classes for a broken constraint, a spoilt transaction, a rollback and a trigger's exception. */
const POSTGRES_ROLLED_BACK = /^(?:2[235]|P0)...$|^4000[012]$|^40P01$/
const NEVER_COMMITTED = new Set<unknown>(['PHALCON_MODEL_TRANSACTION_ABORTED', 'TRANSACTION_ROLLED_BACK'])
const MYSQL_DEADLOCK = 1213

/** Whether the database is known to have rolled back. After any other error of COMMIT, it may have committed. */
export function isRefusedCommit(error: unknown, { dialect }: DatabaseScope): boolean {
  const { code, errno } = driverError(error) ?? {}
  if (NEVER_COMMITTED.has(code)) return true
  if (dialect === 'PostgreSQL') return POSTGRES_ROLLED_BACK.test(String(code))
  if (dialect === 'MySQL') return errno === MYSQL_DEADLOCK
  return /^SQLITE_(?:BUSY|CONSTRAINT)|^TRANSACTION_CLOSED$/.test(String(code))
}
