import t from 'tap'
import { bothWays } from '../../harness/both-ways.js'
import { checkAnswers, summaries } from '../../reflection/types/check-rows.js'
import { checkDocumented } from './check-documented.js'
import { ModelController, sequelize } from './fixtures/sequelize-models.js'

const key = { label: 'Door', hint: null }

t.test("Sequelize's models", async (t) => {
  t.teardown(() => sequelize.close())
  await bothWays(t, { controllers: [ModelController], strict: true }, async (t, app, warnings) => {
    await sequelize.sync({ force: true })
    t.strictSame(summaries(warnings), [
      'INEXACT_ENTITY Customer.name',
      'INFERRED_ANY ModelController.untypedAction()',
      'TEXT_COLUMN Order.total',
    ])
    await checkDocumented(t, app, '/models', {
      decorated: { id: 1, name: 'Kim', orders: [{ id: 1, total: '1.50' }] },
      listed: { id: 1, ...key },
      plain: { id: 2, label: 'Door', hint: 'red' },
      lost: { key: { id: 3, ...key }, plain: { id: 3, ...key }, customer: { id: 1, name: 'Kim' } },
      defined: { id: 1 },
      untyped: { id: 1, name: 'Kim' },
    })
    t.strictSame(Object.keys(app.openapi().components!.schemas!.Key!.properties!), ['id', 'label', 'hint'])

    await checkAnswers(t, app, '/models', { projected: { id: 1 } })
    t.match(warnings.at(-1), { code: 'FST_PHALCON_OMITTED_FIELD', text: /promises Key\.label/ })
  })
})
