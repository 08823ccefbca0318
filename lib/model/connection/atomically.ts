import type { EventEmitter } from 'node:events'
import { sql, type SQL } from 'drizzle-orm'
import { markFailed, type Database, type Scope } from './scope.js'

type Work<Result> = (db: Database) => Promise<Result>

/** Wraps statements in a transaction, or in a savepoint inside one. The caller must have the scope's turn. */
export function atomically<Result>(scope: Scope, work: Work<Result>): Promise<Result> {
  if (scope.parent) {
    const savepoint = `savepoint model_${scope.depth}`
    const release = `release ${savepoint}`
    return between(scope, savepoint, release, [`rollback to ${savepoint}`, release], work)
  }
  // The transactions of synchronous SQLite drivers cannot wait for a promise.
  if ((scope.db as { resultKind?: string }).resultKind === 'sync') {
    return between(scope, 'begin immediate', 'commit', ['rollback'], work)
  }
  return inDriverTransaction(scope.db, work)
}

async function between<Result>(
  scope: Scope,
  begin: string,
  commit: string,
  rollback: string[],
  work: Work<Result>,
): Promise<Result> {
  await execute(scope, begin)
  try {
    const result = await work(scope.db)
    await execute(scope, commit)
    return result
  } catch (error) {
    try {
      for (const statement of rollback) await execute(scope, statement)
    } catch {
      markFailed(scope, error)
    }
    throw error
  }
}

async function execute({ db, dialect }: Scope, statement: string): Promise<void> {
  if (dialect === 'SQLite') await (db as unknown as { run(query: SQL): unknown }).run(sql.raw(statement))
  else await db.execute(sql.raw(statement))
}

async function inDriverTransaction<Result>(db: Database, work: Work<Result>): Promise<Result> {
  let client: Partial<EventEmitter> | undefined
  let failure: { error: unknown } | undefined
  // A pg client on loan from its pool has no listener, so losing it would end the process.
  // The next statement reports the loss.
  const onLost = (): void => {}
  try {
    return await db.transaction(async (tx) => {
      client = (tx as { session?: { client?: Partial<EventEmitter> } }).session?.client
      client?.on?.('error', onLost)
      try {
        return await work(tx)
      } catch (error) {
        failure = { error }
        throw error
      }
    })
  } catch (error) {
    // Drizzle throws the error of a failed ROLLBACK in place of the one that led to it.
    throw failure ? failure.error : error
  } finally {
    client?.off?.('error', onLost)
  }
}
