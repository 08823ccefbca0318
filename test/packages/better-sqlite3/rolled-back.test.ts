import BetterSqlite from 'better-sqlite3'
import { Model, transaction, withDatabase } from 'fastify-phalcon-openapi/model'
import t from 'tap'
import { SCHEMA, tables } from '../../model/databases/sqlite.js'
import { drizzle } from './drizzle.js'

const Robot = Model(tables.robots)
const add = (name: string) => new Robot().assign({ name }).saveOrFail()

t.test(
  'after SQLite has rolled a transaction back, better-sqlite3 commits none of its later writes',
  async (t) => {
    const client = new BetterSqlite(':memory:').exec(SCHEMA.join(';'))
    t.teardown(() => void client.close())
    client.exec(
      "create trigger veto before insert on robots when new.name = 'bad' begin select raise(rollback, 'no'); end",
    )
    const db = drizzle(client)
    const work = async () => {
      t.throws(() => db.insert(tables.robots).values({ name: 'bad' }).run())
      await add('Astro')
    }
    await t.rejects(
      withDatabase(db, () => transaction(work)),
      /SQLite has rolled it back/,
    )
    t.equal(await withDatabase(db, () => Robot.count()), 0)
  },
)
