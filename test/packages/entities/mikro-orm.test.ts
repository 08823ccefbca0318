import t from 'tap'
import { bothWays } from '../../harness/both-ways.js'
import { summaries } from '../../reflection/types/check-rows.js'
import { checkDocumented } from './check-documented.js'
import { EntityController, fill, MaskedController, orm } from './fixtures/mikro-orm-entities.js'

const club = { id: 1, name: 'Rovers' }
const player = { id: 1, name: 'Kim', fee: '5', card: '****', contact: { city: 'Oslo' }, initial: 'K' }

t.test("MikroORM's entities", async (t) => {
  t.teardown(() => orm.close())
  await fill()
  await bothWays(t, { controllers: [EntityController], strict: 'all' }, async (t, app, warnings) => {
    await checkDocumented(t, app, '/entities', {
      player,
      populated: { ...club, players: [player] },
      reference: { ...player, club },
      collection: [player],
      spread: { ...club, rank: 1 },
      partial: { id: 1, name: 'Kim' },
      object: { id: 1 },
      lost: { club },
      schema: { id: 1 },
      defined: { id: 1 },
    })
    t.notMatch(
      JSON.stringify(app.openapi()),
      /"(?:password|pin|phone|serial)"/,
      'the document names no hidden field',
    )
    t.strictSame(warnings, [])
  })
})

t.test('a serializer that a response would miss is reported', (t) =>
  bothWays(t, { controllers: [MaskedController], strict: true }, (t, _app, warnings) => {
    t.strictSame(summaries(warnings), [
      'BYPASSED_TO_JSON MaskedController.copyAction',
      'WITHHELD_FIELD Transfer.player',
    ])
  }),
)
