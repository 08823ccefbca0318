import { randomUUID } from 'node:crypto'
import pg from 'pg'
import type { Test } from 'tap'

/** The environment that gives an example an empty PostgreSQL schema, which goes when the test ends. */
export async function newSchema(t: Test) {
  const { POSTGRES_URL } = process.env
  if (!POSTGRES_URL) throw new Error('Set POSTGRES_URL: `source .ci/databases` starts a server')
  const schema = `example_${randomUUID().replaceAll('-', '')}`
  const database = new pg.Client(POSTGRES_URL)
  await database.connect()
  await database.query(`create schema ${schema}`)
  t.teardown(() => database.query(`drop schema ${schema} cascade`).finally(() => database.end()))
  return { POSTGRES_URL, PGOPTIONS: `-c search_path=${schema}` }
}
