import { randomUUID } from 'node:crypto'
import pg from 'pg'

/** The URL of an empty database on the PostgreSQL server of `POSTGRES_URL`. */
export async function newDatabase(): Promise<string> {
  if (!process.env.POSTGRES_URL)
    throw new Error('POSTGRES_URL is not set. For a throwaway server, run: source .ci/databases')
  const url = new URL(process.env.POSTGRES_URL)
  const name = `entities_${randomUUID().slice(0, 8)}`
  const admin = new pg.Client(url.href)
  await admin.connect()
  await admin.query(`create database ${name}`)
  await admin.end()
  url.pathname = name
  return url.href
}
