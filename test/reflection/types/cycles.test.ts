import t from 'tap'
import { bothWays, startWatched } from '../../harness/both-ways.js'
import { type Json, refTo, responseSchemaOf } from '../../harness/document.js'
import { checkRows, type Row, summaries } from './check-rows.js'
import { CycleController, EmptyController } from './fixtures/cycles.js'

const mail = 'a@b.cd'
const tom = { name: 'Tom' }
const keptBy = (keeper: object) => ({ name: 'Rex', keeper })

const rows: Row[] = [
  [
    'accessed',
    [{}, { parent: { parent: { mail } } }],
    [{ parent: 5 }, { parent: { parent: { mail: 'no' } } }],
  ],
  [
    'generic',
    [null, { value: mail, parent: { value: mail, parent: null } }],
    [{ value: 'no' }, { value: mail, parent: { value: 'no' } }],
  ],
  [
    'pet',
    [
      { ...tom, status: null, code: 'ab' },
      keptBy({ kind: 'charity', mail, pets: [{ ...tom, status: 'adopted' }] }),
    ],
    [
      { ...tom, status: 'lost' },
      { ...tom, code: 'abc' },
      keptBy({ kind: 'charity', mail: 'no' }),
      keptBy({ kind: 'person', pets: [tom, tom] }),
      keptBy({ kind: 'person', pets: [{}] }),
    ],
  ],
  ['intersected', [{ f0: { f11: { k11: 'b' }, k0: 'a' } }], [{ f0: { k0: 'a', f11: { k0: 'b' } } }]],
  ['role', [{ a: { k: { of: 'k' }, of: 'a' } }], [{ a: { of: 'a', k: { of: 'a' } } }]],
]

t.test('types that lead back to themselves', (t) =>
  bothWays(t, { controllers: [CycleController], strict: 'all' }, async (t, app) => {
    await checkRows(t, app, 'POST /cycles/echo', rows)

    const document = app.openapi() as Json
    const { Pet, Status, Keeper, Person } = document.components.schemas
    t.strictSame(
      responseSchemaOf(document, 'GET /cycles/{id}'),
      refTo('Pet'),
      'an inferred type has the name too',
    )
    t.hasStrict(Pet, {
      description: 'An animal.',
      properties: {
        name: { description: 'What it answers to.' },
        status: { anyOf: [refTo('Status'), { type: 'null' }] },
        keeper: refTo('Keeper'),
      },
    })
    t.strictSame(Status.enum, ['waiting', 'adopted'])
    t.strictSame(Keeper.oneOf, [refTo('Person'), refTo('Charity')])
    t.strictSame(Person.properties.pets, refTo('pet-list'))
  }),
)

t.test('a declared type without members is reported, as {} is', async (t) => {
  const { warnings } = await startWatched(t, { controllers: [EmptyController] })
  t.strictSame(summaries(warnings), [
    'EMPTY_TYPE Empties.blank',
    'EMPTY_TYPE Empties.raw',
    'EMPTY_TYPE Empties.stillRaw',
  ])
})
