import { Decimal } from 'decimal.js'
import t from 'tap'
import { bothWays } from '../../harness/both-ways.js'
import { answerOf, errorsOf, send } from '../../harness/send.js'
import { checkAnswers, checkRows, type Row, summaries } from '../../reflection/types/check-rows.js'
import { catId, LibraryController, PersonController } from './controllers.js'

const mail = 'a@b.cd'
const at = '2027-04-30T00:00:00.000Z'
const anyJson = [{ colour: 'red', deep: [{ none: null }] }, [1, [2]], 'a', 0, false]
const person = { id: 1, name: 'Kim', mail, backup: null, joined: at, secret: 'a' }

const rows: Row[] = [
  [
    'insert',
    [{ name: 'Kim' }, person],
    [{}, { name: 'Kimberly' }, { name: 'Kim', mail: 'no' }, { name: 'Kim', backup: 'no' }],
  ],
  ['update', [{}, { mail }], [{ name: 5 }, { name: 'Kimberly' }, { mail: 'no' }]],
  [
    'select',
    [person],
    [
      { ...person, joined: 'no' },
      { ...person, mail: 'no' },
    ],
  ],
  ['input', anyJson, [null]],
  ['json', [...anyJson, null], []],
  ['jsonObject', [anyJson[0]], [[]]],
  ['row', [{ title: 'a' }, { id: 1, title: 'a' }], [{ id: 1 }]],
  ['letter', [{ to: mail, subject: 'Hi' }, { to: null }], [{ to: 'no' }, { subject: 'Hello' }]],
  ['record', [], [{ to: 'no' }]],
  ['festJson', [...anyJson, null], []],
  [
    'partialDeep',
    [{}, { age: 18, seen: { at } }],
    [{ mail: 'no' }, { age: 17 }, { age: 18.5 }, { seen: { tags: ['no'] } }],
  ],
  ['readonlyDeep', [{ age: 18, seen: { at, tags: [] } }], [{ age: 17, seen: { at, tags: [] } }]],
  ['setOptional', [{ mail }], [{}, { mail: 'no' }, { mail, age: 17 }]],
  ['merge', [{ mail, age: 'old' }], [{ mail: 'no', age: 'old' }]],
  [
    'snake',
    [{ user_name: 'a', mail, age: 18 }],
    [
      { user_name: 'a', mail: 'no', age: 18 },
      { user_name: 'a', mail, age: 17 },
    ],
  ],
  ['exactlyOne', [{ mail }, { age: 18 }], [{}, { mail, age: 18 }, { mail: 'no' }]],
  ['tagged', [mail], ['no']],
  ['nonEmpty', [[mail, mail]], [[], ['no'], [mail, 'no']]],
  ['literal', ['a', 'z'], [1]],
  ['simple', [{ a: mail }], [{ a: 'no' }]],
  ['price', [{ net: '1.5' }], [{ net: {} }]],
]

const cat = {
  _id: catId,
  name: 'Tom',
  born: new Date(0).toISOString(),
  toys: ['ball'],
  vet: [{ _id: catId, city: 'Rome' }],
}
const scalars = [[Decimal, (text: string) => new Decimal(text)]]

t.test('the types of Kysely, Prisma, Drizzle, type-fest and Mongoose', (t) =>
  bothWays(t, { controllers: [LibraryController, PersonController], scalars }, async (t, app, warnings) => {
    await checkRows(t, app, 'POST /libraries/echo', rows)
    const create = (body: object) => send(app, 'POST /libraries', body)
    t.strictSame(errorsOf(await create({ name: 5, isAdmin: true })), ['name must be of type string'])
    t.strictSame(answerOf(await create({ name: 'Kim', isAdmin: true })), [201, { name: 'Kim' }])
    for (const value of anyJson)
      t.strictSame(answerOf(await send(app, 'POST /libraries/round', { value })), [200, { value }])
    await checkAnswers(t, app, '/libraries', {
      json: { value: { tags: ['x'], deep: [{ none: null }] } },
      query: [{ id: 1, title: 'Hello' }],
      cat,
      cats: { cats: [cat] },
      found: cat,
      lean: cat,
      selectable: { name: 'Kim' },
    })
    t.strictSame(answerOf(await send(app, 'GET /people')), [200, [{ name: 'Kim' }]])
    t.strictSame(summaries(warnings), ['UNREAD_RULE PersonController.listAction().secret'])
  }),
)
