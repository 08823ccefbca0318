import BetterSqlite from 'better-sqlite3'
import { transaction, withDatabase } from 'fastify-phalcon-openapi/model'
import t from 'tap'
import { startWatched } from '../../harness/both-ways.js'
import { drizzle } from './drizzle.js'

t.test('statements whose methods cannot be guarded are reported, and transactions refused', async (t) => {
  const client = new BetterSqlite(':memory:')
  Object.freeze(Object.getPrototypeOf(client.prepare('select 1')))
  const database = drizzle(client)
  const { warnings } = await startWatched(t, { database })
  t.match(warnings, [{ code: 'FST_PHALCON_CHANGED_INTERNALS', text: /the driver's connections/ }])
  await t.rejects(
    withDatabase(database, () => transaction(() => 1)),
    { code: 'PHALCON_MODEL_CHANGED_INTERNALS' },
  )
})
