import { integer, sqliteTable, text } from 'drizzle-orm/sqlite-core'
import { ApiController } from 'fastify-phalcon-openapi'
import { Model } from 'fastify-phalcon-openapi/model'
import t from 'tap'
import { captureLog } from '../harness/capture-log.js'
import { documentAccepts } from '../harness/contract.js'
import { assertBlames, send } from '../harness/send.js'
import { startApp } from '../harness/start-app.js'

const gadgets = sqliteTable('gadgets', {
  id: integer().primaryKey(),
  /** @format email */
  contact: text({ length: 12 }),
  code: text().$type<`g-${string}`>(),
  /** @minimum 1 */
  size: integer(),
  /** @minLength 1 */
  misfit: integer(),
  counts: text({ mode: 'json' }).$type<{ all: bigint[] }>(),
  seen: text({ mode: 'json' }).$type<Date[]>(),
  since: text().$type<Date>(),
})

export class Gadget extends Model(gadgets) {}

export class GadgetController extends ApiController {
  createAction(body: Gadget) {
    return { isGadget: body instanceof Gadget }
  }
}

t.test("a column's $type and tags are checked, or reported", async (t) => {
  const log = captureLog()
  const app = await startApp(t, { controllers: [GadgetController] }, { server: log.server })
  const good = { contact: 'a@b.example', code: 'g-1', size: 1 }
  t.equal((await send(app, 'POST /gadgets', good)).statusCode, 201)
  for (const bad of [{ contact: 'nobody' }, { contact: 'kim@example.com' }, { code: 'x' }, { size: 0 }]) {
    assertBlames(t, await send(app, 'POST /gadgets', bad), Object.keys(bad)[0]!, JSON.stringify(bad))
    t.notOk(documentAccepts(app, 'POST /gadgets', bad))
  }
  const code = 'FST_PHALCON_UNREAD_COLUMN'
  const warnings = log.lines('warn').map((line) => JSON.parse(line))
  t.match(warnings, [
    { code, msg: /Gadget.misfit: a tag does not fit/ },
    { code, msg: /Gadget.counts: its \$type holds a bigint/ },
    { code, msg: /Gadget.seen: its \$type holds a Date/ },
    { code, msg: /Gadget.since: its \$type is Date, but Drizzle gives and takes a string/ },
  ])
  t.equal(warnings.length, 4)
})
