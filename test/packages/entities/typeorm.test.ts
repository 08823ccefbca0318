import t from 'tap'
import { bothWays } from '../../harness/both-ways.js'
import { answerOf, send } from '../../harness/send.js'
import { summaries } from '../../reflection/types/check-rows.js'
import { checkDocumented } from './check-documented.js'
import { EntityController, ReportedController, source } from './fixtures/typeorm-entities.js'

const account = { selected: 'shown', overridden: 'shown', wrapped: 'shown', credentials: { login: 'kim' } }
const invoice = { id: 1, summary: null }

t.test("TypeORM's entities", async (t) => {
  t.teardown(() => source.destroy())
  await bothWays(t, { controllers: [EntityController], strict: true }, async (t, app, warnings) => {
    await source.synchronize(true)
    t.strictSame(summaries(warnings), [
      'TEXT_COLUMN Payment.amount',
      'TEXT_COLUMN Payment.day',
      'WITHHELD_FIELD Doubtful.hint',
      'WITHHELD_FIELD Doubtful.note',
      'WITHHELD_FIELD Doubtful.token',
    ])
    await checkDocumented(t, app, '/entities', {
      saved: { id: 1, ...account },
      child: { id: 2, ...account },
      lost: [
        { id: 3, ...account },
        { id: 3, ...account },
      ],
      doubtful: { id: 1 },
      unloaded: [invoice, invoice],
      cycle: { id: 1, name: 'Corner', invoices: [{ id: 2, summary: null }] },
      payment: { id: 1, amount: '1.5', day: '2030-01-31', exact: '1.5', converted: 1.5 },
      schema: { device: { id: 1, label: null }, session: { id: 1 }, lost: { id: 1 } },
    })
    const { Account, Invoice } = app.openapi().components!.schemas!
    t.strictSame(Object.keys(Account!.properties!), ['id', ...Object.keys(account)])
    t.strictSame([Object.keys(Invoice!.properties!), Invoice!.required], [['id', 'summary', 'shop'], ['id']])
    t.strictSame(
      answerOf(await send(app, 'POST /entities/credentials', { login: 'lee', hash: 'sent' })),
      [200, { received: 'sent', body: { login: 'lee' } }],
      'a request may still send a write-only field',
    )
  })

  await bothWays(t, { controllers: [ReportedController], strict: true }, async (t, app, warnings) => {
    await send(app, 'GET /reporteds/failed')
    t.strictSame((await send(app, 'GET /reporteds/partial')).json(), { id: 1 })
    t.match(warnings, [
      { code: 'FST_PHALCON_INFERRED_ANY', text: 'rawAction' },
      { code: 'FST_PHALCON_WHOLE_ERROR', text: '/reporteds/failed' },
      { code: 'FST_PHALCON_OMITTED_FIELD', text: 'the relation "shop" holds data' },
    ])
    t.equal(warnings.length, 3)
  })
})
