import { sharedByCopies } from '../../copies/shared-by-copies.js'
import { ConnectionBusyError } from '../errors.js'
import { canReplace } from './can-replace.js'
import type { Sharing } from './reserve-connection.js'
import { Queue } from '../drivers/queue.js'

interface Transaction {
  closed: boolean
  commit(): Promise<void>
}

type LibsqlCall = (...args: unknown[]) => Promise<unknown>
type LibsqlClient = Record<(typeof METHODS)[number], LibsqlCall> & { reconnect?(): unknown }

const METHODS = ['execute', 'batch', 'executeMultiple', 'transaction'] as const

const guards = sharedByCopies('libsqlGuards', () => new WeakMap<object, LibsqlGuard>())

export function guardLibsql(client: object): LibsqlGuard {
  if (!guards.has(client)) guards.set(client, new LibsqlGuard(client as LibsqlClient))
  return guards.get(client)!
}

export const canGuardLibsql = (client: object): boolean => canReplace(client, METHODS)

/**
 * On a local file, libSQL never resets a statement that failed with SQLITE_BUSY. Its connection then acknowledges
 * later writes without committing them. So no write may meet a transaction of the same client, and after a
 * lock of another process the connections are replaced.
 */
class LibsqlGuard {
  /** Present during a transaction of the models. */
  sharing: Sharing | undefined
  readonly #client: LibsqlClient
  readonly #execute: LibsqlCall
  readonly #writes = new Queue()
  #transactions: { transaction: Transaction; writes: boolean }[] = []
  #isSpoilt = false

  constructor(client: LibsqlClient) {
    this.#client = client
    this.#execute = client.execute.bind(client)
    for (const name of METHODS) {
      const original = client[name].bind(client)
      const call: LibsqlCall = name === 'transaction' ? (mode) => this.#begin(original, mode) : original
      client[name] = (...args) =>
        isRead(name, args) ? this.#watch(call(...args)) : this.#write(() => call(...args))
    }
  }

  async #write(call: () => Promise<unknown>): Promise<unknown> {
    const sent = await this.#writes.run(async () => {
      if (this.#open().some(({ writes }) => writes)) return undefined
      if (this.#isSpoilt) await this.#renew()
      if (this.#isSpoilt) throw new ConnectionBusyError()
      return { result: await this.#watch(call()) }
    })
    if (sent) return sent.result
    if (!this.sharing || this.sharing.isInside()) throw new ConnectionBusyError()
    return this.sharing.afterwards(() => this.#write(call))
  }

  async #begin(begin: LibsqlCall, mode: unknown): Promise<Transaction> {
    const transaction = (await begin(mode)) as Transaction
    const commit = transaction.commit.bind(transaction)
    transaction.commit = () => this.#watch(commit())
    this.#transactions.push({ transaction, writes: mode === undefined || mode === 'write' })
    return transaction
  }

  #open() {
    return (this.#transactions = this.#transactions.filter(({ transaction }) => !transaction.closed))
  }

  #watch<Result>(statement: Promise<Result>): Promise<Result> {
    return statement.catch((error: { code?: unknown } | undefined) => {
      if (String(error?.code).startsWith('SQLITE_BUSY')) this.#isSpoilt = true
      throw error
    })
  }

  async #renew(): Promise<void> {
    if (this.#open().length > 0) return
    const { rows } = (await this.#execute('pragma database_list')) as { rows: { file: string }[] }
    // A database in memory would go with its connection.
    if (rows[0]?.file) await this.#client.reconnect?.()
    this.#isSpoilt = false
  }
}

function isRead(method: string, [first, second]: unknown[]): boolean {
  if (method === 'transaction') return first === 'read'
  if (method === 'batch') return second === 'read'
  const text = typeof first === 'string' ? first : (first as { sql?: string } | undefined)?.sql
  if (method !== 'execute' || text === undefined) return false
  return (
    /^\s*(?:select|with)\b/i.test(text) && !/^\s*with\b.*\b(?:insert|update|delete|replace)\s/is.test(text)
  )
}
