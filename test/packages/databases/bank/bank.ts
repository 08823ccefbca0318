import * as mysql from 'drizzle-orm/mysql-core'
import { drizzle as onPg } from 'drizzle-orm/node-postgres'
import * as pg from 'drizzle-orm/pg-core'
import { ApiController, HttpError, type int } from 'fastify-phalcon-openapi'
import { Model, transaction, withDatabase } from 'fastify-phalcon-openapi/model'
import { barrier } from '../../../model/suite/context.js'
import { onMysql, onPostgresJs } from '../drizzle.js'

const { BANK_DRIVER: driver, BANK_URL: url = '' } = process.env
const POOL_SIZE = 5

function connect() {
  if (driver === 'mysql2') return onMysql({ connection: { uri: url, connectionLimit: POOL_SIZE } })
  if (driver === 'postgres.js') return onPostgresJs({ connection: { url, max: POOL_SIZE } })
  const database = onPg({ connection: { connectionString: url, max: POOL_SIZE } })
  database.$client.on('error', () => {})
  return database
}

export const db = connect() as pg.PgDatabase<pg.PgQueryResultHKT>

// The two dialects' declarations of these tables differ only in their types.
const core =
  driver === 'mysql2' ? { pgTable: mysql.mysqlTable, integer: mysql.int, serial: mysql.serial } : pg
const { pgTable: table, integer, serial } = core as typeof pg

class Account extends Model(
  table('accounts', { id: integer().primaryKey(), balance: integer().notNull() }),
) {}

class Entry extends Model(
  table('entries', {
    id: serial().primaryKey(),
    ticket: integer().notNull(),
    payer: integer().notNull(),
    payee: integer().notNull(),
    amount: integer().notNull(),
  }),
) {}

export interface Transfer {
  ticket: int
  payer: int
  payee: int
  amount: int
  way: 'lock' | 'increment' | 'drizzle'
  /** Fails between the debit and the credit. */
  fails: boolean
}

async function move({ way, fails, ...entry }: Transfer): Promise<void> {
  await new Entry().assign(entry).saveOrFail()
  // In the order of their keys, so that transfers cannot deadlock.
  for (const id of [entry.payer, entry.payee].sort((one, other) => one - other)) {
    const change = id === entry.payer ? -entry.amount : entry.amount
    const account = (await Account.findFirst({ where: { id }, forUpdate: way === 'lock' }))!
    const written =
      way === 'lock'
        ? account.assign({ balance: account.balance + change }).save()
        : account.increment('balance', change)
    if (!(await written)) throw new HttpError(409, 'Not enough money')
    if (fails) throw new Error('Failed on purpose')
  }
}

export class TransferController extends ApiController {
  async createAction(body: Transfer) {
    let isCommitting = false
    try {
      if (body.way !== 'drizzle') await transaction(() => move(body))
      else await db.transaction((tx) => withDatabase(tx, () => move(body)).then(() => (isCommitting = true)))
    } catch (error) {
      const isUnknown = isCommitting || (error as { code?: string }).code === 'PHALCON_MODEL_COMMIT_UNKNOWN'
      throw isUnknown ? new HttpError(504, 'The outcome is unknown') : error
    }
  }

  /** Answers only if every connection of the pool can be in a transaction at once. */
  async getPoolAction() {
    const together = barrier(POOL_SIZE)
    await Promise.all(
      Array.from({ length: POOL_SIZE }, () => transaction(() => Account.count().finally(together))),
    )
  }
}
