import t from 'tap'
import { bothWays } from '../../harness/both-ways.js'
import { resolveRef, responseSchemaOf } from '../../harness/document.js'
import { assertBlames, send } from '../../harness/send.js'
import { checkAnswers, checkRows, type Row } from './check-rows.js'
import { KindController } from './fixtures/kinds.js'

const at = '2027-04-30T00:00:00.000Z'
const settings = { theme: { dark: true } }

const rows: Row[] = [
  ['tags', [[], ['a']], [{ length: 0 }, [1]]],
  ['point', [[1, 2]], [[1], [1, 2, 3], [1, 'a']]],
  ['filled', [['a'], ['a', 'b']], [[], [1]]],
  ['brandedTuple', [[1, 'a']], [[1], ['a', 1]]],
  ['narrowed', [{ name: 'a' }], [{ name: 5 }, {}]],
  [
    'deep',
    [{ at, count: 1, tags: ['a'], any: settings, bytes: 'aGk=', link: 'https://example.com/' }],
    [{ at: {} }, { at: 'today' }, { count: 1.5 }, { tags: {} }, { bytes: {} }, { link: {} }],
  ],
  [
    'frozen',
    [{ at, count: 1 }],
    [
      { at: {}, count: 1 },
      { at, count: {} },
    ],
  ],
  ['circle', [{ kind: 'circle', radius: 1 }], [{ kind: 'square', side: 1 }, {}]],
  ['exclusive', [{ card: 'a' }, { iban: 'b' }], [{ card: 'a', iban: 'b' }]],
  ['weak', [{}, { note: 'a' }, { one: 1, other: 2 }], [{ one: 1 }]],
  ['weakInside', [{ in: {} }, { in: { head: 1 } }], []],
  ['fewest', [{ a: 1 }, { a: 1, b: null }], []],
  ['prefixed', ['az', 'a-z'], ['a', 'z']],
  ['code', ['AB-1'], ['ab-1', 'AB-1.5']],
  ['brandedHole', ['id-abc'], ['abc']],
  ['one', ['1'], [1]],
  ['branded', [{ sku: 'a' }], [{}]],
  ['sure', [{ value: 'a' }], [{}]],
  ['unsure', [{}], [{ value: 1 }]],
  ['counts', [{ a: 1 }], [{ a: 'x' }]],
  ['present', [settings, 1], [null]],
]

const answers = {
  'or-null': { settings, none: null },
  'or-empty': { settings, or: settings, sure: settings },
  whole: settings,
  narrowed: { settings },
  nothing: { nothing: {} },
  mapped: [settings],
  holes: [null, 2],
  tuple: [null, null, 1],
  branded: { sku: 'a' },
  tagged: [{ sku: 'a' }, { sku: 'b', __tag: 'x' }],
  underscored: { __typename: 'Car', _brand: 'Fiat', brand: 'Fiat' },
  picked: [
    { first: 'Al', full: 'Al Po' },
    { first: 'Kim', full: 'Kim Lee' },
  ],
  omitted: [{ first: 'Al', full: 'Al Po' }, { first: 'Kim' }],
  person: { first: 'Kim', last: 'Lee' },
}

t.test('a type is read as what its values are', (t) =>
  bothWays(t, { controllers: [KindController], strict: true }, async (t, app) => {
    await checkRows(t, app, 'POST /kinds/echo', rows)
    const emptied = await send(app, 'POST /kinds/echo', { weakInside: { in: { head: 'x' } } })
    assertBlames(t, emptied, 'weakInside', 'no member fits by emptying an object inside it')
    await checkAnswers(t, app, '/kinds', answers)
    const holes = resolveRef(app.openapi(), responseSchemaOf(app.openapi(), 'GET /kinds/holes'))
    t.strictSame(holes.items, { type: ['number', 'null'] })
  }),
)
