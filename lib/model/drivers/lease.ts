import type { EventEmitter } from 'node:events'

/** A connection of pg, or of mysql2 with promises. */
export interface Connection extends EventEmitter {
  query(...args: unknown[]): unknown
  execute?(...args: unknown[]): unknown
}

/** A connection that one transaction has to itself. */
export interface Lease {
  connection: Connection
  /** Lets a call through to a connection that `reserveConnection` keeps all other code from. */
  letThrough?<Result>(call: () => Result): Result
  /**
   * If its last statement failed, the connection may still be in its transaction, and a pool
   * must not hand it out again.
   */
  end(mayBeInTransaction: boolean): void
}

type PgClient = Connection & { release(destroy: boolean): void }

interface PgPool {
  connect(done: (error: Error | undefined, client: PgClient) => void): Promise<PgClient> | undefined
}

interface MysqlPool {
  getConnection(): Promise<Connection & { release(): void; destroy(): void }>
}

// A connection that is taken from a pool has no error listener, so losing it would end the process.
// The next statement reports the loss.
export function onLost(): void {}

export function leaseFromPg(pool: object): Promise<Lease> {
  return new Promise((resolve, reject) => {
    const take = (connection: PgClient): void => {
      connection.on('error', onLost)
      resolve({
        connection,
        end(mayBeInTransaction) {
          connection.release(mayBeInTransaction)
          connection.off('error', onLost)
        },
      })
    }
    // With a promise, the error could be emitted before there is a listener. A wrapper may offer nothing else.
    const promised = (pool as PgPool).connect((error, connection) =>
      error ? reject(error) : take(connection),
    )
    promised?.then(take, reject)
  })
}

export async function leaseFromMysql(pool: object): Promise<Lease> {
  const connection = await (pool as MysqlPool).getConnection()
  connection.on('error', onLost)
  return {
    connection,
    end(mayBeInTransaction) {
      if (mayBeInTransaction) return connection.destroy()
      connection.off('error', onLost)
      connection.release()
    },
  }
}
