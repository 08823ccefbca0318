import { driverOf, isLocalLibsql, sessionOf, type Database, type Session } from './session.js'

/** Whether Drizzle's own `db.transaction()` could undo another request's write, or lose a pool's connection. */
export function needsTakeOver(db: Database): boolean {
  return driverOf(db) === 'pg' || driverOf(db) === 'mysql2' || isLocalLibsql(db)
}

/** Makes `db.transaction()` call this function. The session is changed and not `db`, which `withReplicas` copies. */
export function takeOverTransactions(db: Database, transaction: Session['transaction']): void {
  sessionOf(db).transaction = transaction
}

/** Drizzle's own transaction, on a session whose method may have been taken over. */
export function drizzleTransaction<Result>(
  session: Session,
  work: (tx: Database) => Promise<Result>,
  options?: object,
): Promise<Result> {
  const prototype: Session = Object.getPrototypeOf(session)
  return prototype.transaction.call(session, work, options) as Promise<Result>
}

/** Calls `transaction` on a stand-in for the database, and looks whether the call arrives at its session. */
export function canTakeOverTransactions(db: Database): boolean {
  let hasArrived = false
  const session = { transaction: async () => void (hasArrived = true) }
  const standIn: Database = Object.create(db, { session: { value: session } })
  standIn.transaction(async () => {}).catch(() => {})
  return hasArrived && typeof Object.getPrototypeOf(sessionOf(db)).transaction === 'function'
}
