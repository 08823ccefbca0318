import { randomUUID } from 'node:crypto'
import { integer, pgSchema, text } from 'drizzle-orm/pg-core'
import { drizzle } from 'drizzle-orm/pg-proxy'
import { Model, withDatabase } from 'fastify-phalcon-openapi/model'
import pg from 'pg'
import t from 'tap'
import { requiredUrl } from '../../model/databases/test-database.js'

const schema = `proxy_${randomUUID().slice(0, 8)}`
class Note extends Model(pgSchema(schema).table('notes', { id: integer().primaryKey(), text: text() })) {}

t.test('on pg-proxy, 20 reads or writes run side by side', async (t) => {
  const pool = new pg.Pool({ connectionString: requiredUrl('POSTGRES_URL').href })
  await pool.query(
    `create schema ${schema}; create table ${schema}.notes (id integer primary key, text text)`,
  )
  t.teardown(() => pool.query(`drop schema ${schema} cascade`).then(() => pool.end()))

  let running = 0
  let most = 0
  const db = drizzle(async (text, values, method) => {
    most = Math.max(most, ++running)
    const query = method === 'all' ? { text, values, rowMode: 'array' } : { text, values }
    return pool.query(query).finally(() => running--)
  })
  const ids = Array.from({ length: 20 }, (_, id) => id)
  const atOnce = <Result>(work: (id: number) => Promise<Result>) => {
    most = 0
    return withDatabase(db, () => Promise.all(ids.map(work)))
  }

  await pool.query(`insert into ${schema}.notes select id from generate_series(0, 19) id`)
  const notes = await atOnce((id) => Note.findFirst(id))
  t.strictSame([notes.map((note) => note?.id), most], [ids, 20])
  await atOnce((id) => notes[id]!.assign({ text: 'Hi' }).saveOrFail())
  t.equal(most, 20)
  t.equal(await withDatabase(db, () => Note.count({ where: { text: 'Hi' } })), 20)
})
