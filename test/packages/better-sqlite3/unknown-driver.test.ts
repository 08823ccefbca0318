import { once } from 'node:events'
import { setImmediate as nextTurn } from 'node:timers/promises'
import BetterSqlite from 'better-sqlite3'
import { drizzle } from 'drizzle-orm/sqlite-proxy'
import { Model, transaction, useDatabase, withDatabase } from 'fastify-phalcon-openapi/model'
import t from 'tap'
import { captureLog } from '../../harness/capture-log.js'
import { startApp, startUpError } from '../../harness/start-app.js'
import { SCHEMA, tables } from '../../model/databases/sqlite.js'

const code = 'FST_PHALCON_UNSAFE_DRIVER'
const client = new BetterSqlite(':memory:').exec(SCHEMA.join(';'))
let running = 0
/** The first word of each statement, and how many were under way with it. */
const statements: string[] = []
const database = drizzle(async (text, params, method) => {
  statements.push(`${text.split(' ')[0]} ${++running}`)
  await nextTurn()
  running--
  const statement = client.prepare(text)
  if (method !== 'run') return { rows: statement.raw().all(params) }
  statement.run(params)
  return { rows: [] }
})

t.test('the option "database" reports an unknown driver by name', async (t) => {
  const log = captureLog()
  await startApp(t, { database }, { server: log.server })
  t.match(
    log.lines('warn').map((line) => JSON.parse(line)),
    [{ code, msg: /driver "sqlite-proxy"/ }],
  )
  t.match(await startUpError(t, { database, strict: true }), { code })
})

t.test('so does useDatabase, and a strict app then does not start', async (t) => {
  const warned = once(process, 'warning')
  useDatabase(database)
  t.match(await warned, [{ code, message: /driver "sqlite-proxy"/ }])
  t.match(await startUpError(t, { strict: true }), { code })
})

t.test('models still work on it', async (t) => {
  const Robot = Model(tables.robots)
  await withDatabase(database, async () => {
    const robot = await transaction(() => new Robot().assign({ name: 'Astro', year: 2000 }).saveOrFail())
    await robot.assign({ name: 'Atom' }).saveOrFail()
    await robot.increment('year')
    t.match(await Robot.paginate({ where: { id: [robot.id] } }), {
      total: 1,
      data: [{ name: 'Atom', year: 2001 }],
    })
    t.strictSame([await robot.delete(), await Robot.count()], [true, 0])
  })
})

t.test('its reads run side by side, but never beside a transaction', async (t) => {
  const Robot = Model(tables.robots)
  const rolledBack = () =>
    transaction(async () => {
      await new Robot().assign({ name: 'Astro' }).saveOrFail()
      throw new Error('Rolled back')
    }).catch(({ message }) => message)
  statements.length = 0
  const results = await withDatabase(database, () =>
    Promise.all([Robot.count(), Robot.count(), rolledBack(), Robot.count(), Robot.count()]),
  )
  t.strictSame(results, [0, 0, 'Rolled back', 0, 0])
  t.strictSame(statements, [
    'select 1',
    'select 2',
    'begin 1',
    'insert 1',
    'rollback 1',
    'select 1',
    'select 2',
  ])
})
