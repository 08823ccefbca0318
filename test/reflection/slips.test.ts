import type { FastifyInstance } from 'fastify'
import t from 'tap'
import { bothWays, startWatched } from '../harness/both-ways.js'
import { operationOf } from '../harness/document.js'
import { answerOf, send } from '../harness/send.js'
import { startUpError } from '../harness/start-app.js'
import * as slips from './fixtures/slips.js'

t.test('a common slip stops start-up with its own fix', async (t) => {
  for (const [controller, message] of [
    [slips.PromiseController, /slips\.ts:\d+ .*note: the type Promise<.*Await it first/],
    [slips.BuilderController, /slips\.ts:\d+ .*rows: the type of a query that has not run .*Await it first/],
    [slips.NestedAnswerController, /data: .*Return it as the whole result/],
    [slips.SchemaController, /slips\.ts:\d+ .*a schema itself .*z\.infer<typeof Schema>/],
    [slips.ValueController, /Note is a value, not a type.*z\.infer<typeof Note>/],
    [slips.NoTypeofController, /Note is a value, not a type.*z\.infer<typeof Note>/],
    [slips.BareMarkerController, /give it a type: Header<T>/],
    [slips.HeadersController, /To read a header, write Header<string, 'X-Name'>/],
    [slips.NameAsValueController, /write Header<string, 'X-Key'>/],
    [slips.UnmarkedController, /one body.*Query<T> or Header<T>/],
  ] as const) {
    t.match((await startUpError(t, { controllers: [controller] })).message, message, controller.name)
  }
})

t.test('slips that a running app may have', (t) =>
  bothWays(t, { controllers: [slips.SlipController, slips.LoggingController] }, async (t, app, warnings) => {
    t.strictSame(
      warnings.map(({ code }) => code),
      ['FST_PHALCON_DISCARDED_RESULT', 'FST_PHALCON_DISCARDED_RESULT'],
    )
    t.match(warnings[0]!.text, /getUnreturnedAction: this\.error\(…\) at .*slips\.ts:\d+ .*Write `return`/)
    t.match(warnings[1]!.text, /getUnthrownAction: new HttpError\(…\) .*Write `throw`/)
    t.strictSame(answerOf(await send(app, 'GET /slips/1')), [200, { id: 1 }])
    t.strictSame(answerOf(await send(app, 'GET /slips/thrown')), [409, { code: 409, message: 'In my words' }])
    t.ok(operationOf(app.openapi(), 'GET /slips/thrown').responses[409])
    t.equal((await send(app, 'GET /slips/2')).statusCode, 404, 'a promise of null passes `??`')
  }),
)

t.test('a relational query that is not awaited is reported', async (t) => {
  const { warnings } = await startWatched(t, { controllers: [slips.PendingController] })
  t.match(warnings.map(({ text }) => text).join('\n'), /rows: it is a query that has not run.*Await it first/)
})

t.test('a stream is not documented as pages', async (t) => {
  const { app, warnings } = await startWatched(t, { controllers: [slips.PagedStreamController] })
  const { parameters, responses } = operationOf(app.openapi(), 'GET /paged-streams')
  t.equal(parameters, undefined)
  t.strictSame(Object.keys(responses[200].content).toSorted(), ['application/jsonl', 'text/event-stream'])
  t.match(warnings, [{ code: 'FST_PHALCON_UNREAD_ANSWER', text: /cannot page a stream/ }])
})

t.test('`schemaOf` without `await` is refused', async (t) => {
  const after = (app: FastifyInstance) =>
    app.post('/plain', { schema: { body: app.schemaOf(slips.Draft) } }, async () => 1)
  const { message } = await startUpError(t, { controllers: [slips.LoggingController] }, { after })
  t.match(message, 'POST /plain: its body schema is a promise. Write `await app.schemaOf(Dto)`.')
})

t.test('a wrong database is refused without its password', async (t) => {
  const url = 'postgres://shop:hunter2@localhost/shop'
  for (const [database, fix] of [
    [url, 'Pass drizzle(url)'],
    [{ options: { connectionString: url } }, 'Pass drizzle(client)'],
    [Promise.resolve({ url }), 'Await it'],
  ] as const) {
    const { message } = await startUpError(t, { controllers: [slips.LoggingController], database })
    t.match(message, fix)
    t.notMatch(message, 'hunter2')
  }
})
