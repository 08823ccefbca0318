import t from 'tap'
import { bothWays } from '../../harness/both-ways.js'
import { answerOf, errorsOf, send } from '../../harness/send.js'
import { checkRows, type Row } from './check-rows.js'
import { InboxController, RuleController } from './fixtures/rules.js'

const mail = 'a@b.cd'
const uuid = '123e4567-e89b-42d3-a456-426614174000'
const author = { email: mail, nick: 'kim' }

/** A row whose one value is good with an address in it, and bad with other text. */
const holding = (field: string, make: (text: string) => unknown): Row => [field, [make(mail)], [make('nope')]]

const rows: Row[] = [
  holding('argument', (value) => ({ value })),
  ['plain', [{ value: 'nope' }], [{ value: 1 }]],
  holding('nested', (value) => ({ value: [{ value }] })),
  [
    'pair',
    [{ left: 1, right: mail }],
    [
      { left: 0, right: mail },
      { left: 1, right: 'nope' },
    ],
  ],
  holding('crate', (text) => ({ items: [text] })),
  holding('letter', (value) => ({ value })),
  holding('tree', (leaf) => ({ leaf: mail, branches: [{ leaf, branches: [] }] })),
  holding('mails', (text) => [text]),
  ...[
    'same',
    'imported',
    'indexed',
    'indexedTwice',
    'indexedItem',
    'inferred',
    'opened',
    'unopened',
    'sure',
  ].map((field) => holding(field, String)),
  ['indexedTag', [['kim']], [['kimberly']]],
  ['maybe', [mail, null], ['nope']],
  ['either', [mail, uuid], ['nope']],
  ['orEmpty', [mail, ''], ['nope']],
  ['orAny', ['nope'], [1]],
  ['oneOrMany', [mail, [mail]], ['nope', ['nope']]],
  ['both', [mail], ['nope', 'long@example.com']],
  ['rest', [[1, mail]], [[0], [1, 'nope']]],
  holding('deep', (text) => ({ value: { left: [text] } })),
  holding('partial', (value) => ({ value })),
  holding('omitted', (right) => ({ right })),
  [
    'chosen',
    [author],
    [
      { ...author, email: 'nope' },
      { ...author, nick: 'kimberly' },
    ],
  ],
  holding('renamed', (text) => ({ new_email: text, new_nick: 'kim' })),
  holding('changes', (to) => ({ email: { to } })),
  ['flags', [{ email: true, nick: false }], [author]],
  holding('byName', (work) => ({ home: mail, work })),
  holding('byMail', (key) => ({ [key]: 1 })),
  ['bySignature', [{ [uuid]: mail }], [{ [uuid]: 'nope' }, { nope: mail }]],
  ['byMailOrAll', [{ [mail]: 1, '*': 2 }], [{ nope: 1 }]],
  holding('renamedPicked', (text) => ({ new_value: text })),
  holding('twoChosen', (email) => ({ left: 1, email })),
  holding('deepSignature', (text) => ({ any: text })),
  ['deepRecord', [{ a: 1 }], [{ a: 0 }]],
  holding('listed', (value) => ({ a: [{ value }], b: [] })),
  holding('listed', (text) => ({ a: [], b: [[1, text]] })),
  ['swallowed', [['none', mail, 1]], [['nope']]],
  ['swallowedOptional', ['none', mail, 1], ['nope']],
  ['lower', [mail], ['nope', 'A@b.cd']],
  holding('stacked', (to) => ({ email: { to } })),
  ['orNone', [mail, 'none', 1], ['nope']],
  holding('partialRecord', (text) => ({ any: text })),
  ['merged', [{ mail }], [{ mail: 'nope' }, { mail: 'long@example.com' }]],
  ['patch', [{}, { title: 'Hi' }], [{ title: 'Too long' }, { stars: 0 }, { contact: 'nope' }]],
  ['teaser', [{ title: 'Hi', stars: 1 }], [{ title: 'Too long' }]],
  [
    'signed',
    [{ ...author, title: 'Hi', stars: 1 }],
    [
      { ...author, title: 'Too long' },
      { title: 'Hi', nick: 'kim', email: 'nope' },
    ],
  ],
  [
    'entry',
    [{ size: 1, rank: 9 }],
    [
      { size: 0, rank: 9 },
      { size: 1, rank: 10 },
    ],
  ],
  holding('parcel', (text) => ({ items: [text] })),
  holding('spread', (email) => ({ ...author, email, rank: 1 })),
  holding('login', (email) => ({ email })),
]

t.test('a rule follows its type', (t) =>
  bothWays(t, { controllers: [RuleController, InboxController], strict: true }, async (t, app) => {
    await checkRows(t, app, 'POST /rules/echo', rows)
    const errors = async (body: object) => errorsOf(await send(app, 'POST /rules/echo', body))
    t.strictSame(await errors({ chosen: { ...author, email: '' } }), [
      'chosen.email must be a valid email address',
    ])
    t.strictSame(await errors({ byMail: { nope: 1 } }), ['byMail keys must be a valid email address'])
    t.strictSame(errorsOf(await send(app, 'GET /rules?email=nope')), ['email must be a valid email address'])
    t.strictSame(errorsOf(await send(app, 'POST /inboxes', { to: ['nope'] })), [
      'to[0] must be a valid email address',
    ])
    t.strictSame(
      answerOf(await send(app, 'POST /rules/login', { email: mail })),
      [200, true],
      'a class in a namespace',
    )
    t.hasOwnProps(app.openapi().components!.schemas!, ['EnvelopeOfMail', 'EnvelopeOfString', 'TreeOfMail'])
  }),
)
