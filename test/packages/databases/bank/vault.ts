import { randomUUID } from 'node:crypto'
import { createConnection } from 'mysql2/promise'
import pg from 'pg'
import { requiredUrl } from '../../../model/databases/test-database.js'

type Rows = Record<string, number>[]

/** A database of the test's own, and a connection to it that is never ended. */
export interface Vault {
  url: string
  query(text: string): Promise<Rows>
  /** The ids of every other connection to this database. */
  connections(): Promise<number[]>
  end(connection: number): Promise<boolean>
  openTransactions(): Promise<number>
  drop(): Promise<void>
}

const newName = () => `bank_${randomUUID().slice(0, 8)}`

export async function postgresVault(): Promise<Vault> {
  const url = requiredUrl('POSTGRES_URL')
  const name = newName()
  const server = new pg.Client(url.href)
  await server.connect()
  await server.query(`create database ${name}`)
  url.pathname = name
  const client = new pg.Client(url.href)
  await client.connect()
  const query = async (text: string) => (await client.query(text)).rows
  const others = `from pg_stat_activity where datname = '${name}' and pid <> pg_backend_pid() and backend_type = 'client backend'`
  return {
    url: url.href,
    query,
    connections: async () => (await query(`select pid ${others}`)).map(({ pid }) => pid),
    end: async (pid) =>
      (await query(`select pg_terminate_backend(pid) ${others} and pid = ${pid}`)).length > 0,
    openTransactions: async () => (await query(`select pid ${others} and state like 'idle in%'`)).length,
    async drop() {
      await client.end()
      await server.query(`drop database ${name} with (force)`)
      await server.end()
    },
  }
}

export async function mysqlVault(): Promise<Vault> {
  const url = requiredUrl('MYSQL_URL')
  const name = newName()
  const client = await createConnection(url.href)
  const query = async (text: string) => (await client.query(text))[0] as Rows
  await query(`create database ${name}`)
  await query(`use ${name}`)
  url.pathname = name
  const others = `select id from information_schema.processlist where db = '${name}' and id <> connection_id()`
  return {
    url: url.href,
    query,
    connections: async () => (await query(others)).map(({ id }) => id!),
    // The connection may have ended since it was listed.
    end: (id) =>
      query(`kill connection ${id}`).then(
        () => true,
        () => false,
      ),
    openTransactions: async () =>
      (await query(`select 1 from information_schema.innodb_trx where trx_mysql_thread_id in (${others})`))
        .length,
    async drop() {
      await query(`drop database ${name}`)
      await client.end()
    },
  }
}
