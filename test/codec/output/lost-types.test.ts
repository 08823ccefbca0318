import t from 'tap'
import { bothWays } from '../../harness/both-ways.js'
import { answerOf, send } from '../../harness/send.js'
import { checkAnswers, summaries } from '../../reflection/types/check-rows.js'
import { LostController, MeantController, Problem, ReportedController, Shown } from './fixtures/lost-types.js'
import './fixtures/unnamed-holder.js'

const kim = { id: 1, name: 'Kim' }
const lee = { id: 1, name: 'Lee' }
const failure = { name: 'Error', message: 'bad row', row: 7 }
const family = { name: 'root', children: [{ name: 'child', children: [] }] }

await bothWays(t, { controllers: [LostController], dtos: [Shown] }, async (t, app, warnings) => {
  t.strictSame(warnings, [], 'start-up has nothing to report')
  /** The warnings that two requests give. */
  const said = async (path: string) => {
    await send(app, `GET /losts/${path}`)
    await send(app, `GET /losts/${path}`)
    return warnings.filter(({ text }) => text.startsWith(`GET /losts/${path}:`))
  }

  await t.test('an object never sends more than JSON.stringify would', async (t) => {
    await checkAnswers(t, app, '/losts', {
      'run-time': kim,
      masked: {
        number: '****1111',
        limit: '5',
        since: '1970-01-01T00:00:00.000Z',
        owner: { name: 'Kim' },
        notes: ['public'],
      },
    })
    const [warning, another] = await said('run-time')
    t.match(warning, { code: 'FST_PHALCON_OMITTED_FIELD', text: /promises ByRunTimeToJson\.password/ })
    t.equal(another, undefined, 'a promised field is reported once')
  })

  await t.test('a mark holds where the type is lost', async (t) => {
    await checkAnswers(t, app, '/losts', {
      subclass: [{ id: 1 }, { id: 1, token: 'shown' }],
      interface: [{ name: 'Kim' }, { name: 'Lee' }],
      model: [kim, lee],
      unnamed: { id: 1 },
      nested: { lead: kim, members: [lee] },
      renamed: { name: 'Kim' },
      self: { name: 'Kim', kind: 'person' },
      wrapped: { name: 'Kim' },
      explicit: { name: 'Kim' },
      copy: [kim, lee, { password: 'shown' }],
      page: { data: [kim], total: 1, page: 1, per_page: 20 },
      sent: kim,
    })
    t.strictSame(await said('interface'), [], 'an optional field was not promised')
    t.match(await said('copy'), [{ code: 'FST_PHALCON_OMITTED_FIELD', text: /"password" is write-only/ }])
    t.strictSame(Object.keys(app.openapi().components!.schemas!.Explicit!.properties!), ['name'])
  })

  await t.test('what has no mark is still sent', (t) =>
    checkAnswers(t, app, '/losts', {
      named: { password: 'shown' },
      namesake: { typed: { password: 'shown' }, lost: { password: 'shown' } },
      'other-json': { ...kim, password: 'shown' },
    }),
  )

  await t.test('a field that leads back is left out', (t) =>
    checkAnswers(t, app, '/losts', { cycle: { typed: family, lost: family } }),
  )

  await t.test('an error sends neither its stack nor its cause', async (t) => {
    const { failures, spread, lost } = (await send(app, 'GET /losts/errors')).json()
    t.strictSame({ failures, spread, lost }, { failures: [failure], spread: { row: 8 }, lost: { row: 9 } })
    t.strictSame((await send(app, 'GET /losts/stream')).json(), { failure })
    t.strictSame((await send(app, 'GET /losts/details')).json().details, { failure })
    t.notMatch(JSON.stringify(app.openapi()), /stack|cause/)
  })

  await t.test('nothing turns into {} or null unseen', async (t) => {
    await checkAnswers(t, app, '/losts', {
      collections: { value: { map: {}, deep: [{}], ratio: null, big: '1' } },
    })
    const lost = async (path: string) =>
      (await said(path)).map(({ code, text }) => `${code} ${/Map|Set|NaN/.exec(text)}`)
    const code = 'FST_PHALCON_LOST_VALUE'
    t.strictSame(await lost('collections'), [`${code} Map`, `${code} Set`, `${code} NaN`])
    t.strictSame(await lost('map'), [`${code} Map`])
  })
})

await t.test('the body of an errorFormat class is filtered too', (t) =>
  bothWays(
    t,
    { controllers: [LostController], dtos: [Shown, Problem], errorFormat: Problem },
    async (t, app) => {
      t.strictSame(answerOf(await send(app, 'GET /losts/details')), [
        409,
        { message: 'No', context: [kim, lee] },
      ])
    },
  ),
)

await t.test('start-up reports what cannot be withheld, and what would be lost', (t) =>
  bothWays(
    t,
    { controllers: [ReportedController, MeantController], dtos: [Shown], strict: true },
    (t, _, warnings) => {
      t.strictSame(
        summaries(warnings).map((summary) => summary.replace('ReportedController.', '')),
        [
          'BYPASSED_TO_JSON copyAction',
          'BYPASSED_TO_JSON runTimeCopyAction',
          'INFERRED_ANY destructuredAction()',
          'INFERRED_ANY detailsAction',
          'INFERRED_ANY fieldAction().prefs',
          'INFERRED_ANY itemsAction()',
          'INFERRED_ANY mergedAction()',
          'INFERRED_ANY returnedErrorAction()',
          'INFERRED_ANY rowsAction()',
          'MERGED_TYPE branchAction',
          'MERGED_TYPE helperAction',
          'MERGED_TYPE plainAction',
          'MERGED_TYPE recordAction',
          'MERGED_TYPE vehiclesAction',
        ],
      )
      t.match(warnings.find(({ text }) => text.includes('vehiclesAction'))!.text, /lacks the field "wheels"/)
    },
  ),
)
