import { ConnectionBusyError } from '../errors.js'
import { onLost, type Connection, type Lease } from '../drivers/lease.js'

/** How a transaction shares its only connection. */
export interface Sharing {
  /** Whether the calling code runs inside the transaction. */
  isInside(): boolean
  /** Runs a task once the transaction is over. */
  afterwards(task: () => unknown): Promise<unknown>
}

type ConnectionMethods = Record<string, ((...args: unknown[]) => unknown) | undefined>

/**
 * Makes other code's statements on a single connection of pg or mysql2 wait until the lease ends, since a
 * rollback would take them along. `client` is the driver's own object, under any wrapper for promises.
 */
export function reserveConnection(connection: Connection, client: object, sharing: Sharing): Lease {
  const methods = client as ConnectionMethods
  let isLetThrough = false

  const restorers = ['query', 'execute'].map((name) => {
    const original = methods[name]
    if (!original) return () => {}
    const wasOwn = Object.hasOwn(methods, name)
    methods[name] = (...args) => {
      if (isLetThrough || sharing.isInside()) return original.apply(client, args)
      if (givesStream(args, connection !== client)) throw new ConnectionBusyError()
      const send = (): unknown => original.apply(client, args)
      const callback = args.at(-1)
      if (typeof callback !== 'function') return sharing.afterwards(send)
      // What mysql2 returns has a `then` that throws.
      return void sharing.afterwards(() => void send()).catch((error) => callback(error))
    }
    return () => (wasOwn ? (methods[name] = original) : delete methods[name])
  })

  connection.on('error', onLost)
  return {
    connection,
    letThrough(call) {
      isLetThrough = true
      try {
        return call()
      } finally {
        isLetThrough = false
      }
    },
    end() {
      for (const restore of restorers) restore()
      connection.off('error', onLost)
    },
  }
}

/** A cursor of pg, or a query of mysql2 without a callback, must be returned at once and so cannot wait. */
function givesStream(args: unknown[], needsCallback: boolean): boolean {
  if (needsCallback) return typeof args.at(-1) !== 'function'
  return typeof (args[0] as { submit?: unknown } | undefined)?.submit === 'function'
}
