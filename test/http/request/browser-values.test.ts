import t from 'tap'
import { z } from 'zod'
import { type Body, Email, Format, Get, type int, NotBlank, Validate } from 'fastify-phalcon-openapi'
import { Email as EmailValidator } from 'fastify-phalcon-openapi/validation'
import { parametersOf } from '../../harness/document.js'
import { doesNotApply } from '../../harness/host.js'
import { answerOf, errorsOf, sendRaw } from '../../harness/send.js'
import { startApp } from '../../harness/start-app.js'

export const Mail = z.email()

export class Values {
  open?: boolean
  agreed?: true
  bit?: 0 | 1
  mode?: boolean | 'on'
  @Email() email?: string
  @Validate(new EmailValidator()) validated?: string
  parsed?: z.infer<typeof Mail>
  @Format('uuid') owner?: string | null
  site?: URL
  @NotBlank() title?: string
  note?: string | null
  parentId?: int | null
  state?: 'null' | 'full' | null
  ids?: int[] | null
  tags?: string[] | null
  at?: Date
}

let received: unknown

export class ValueController {
  @Get() searchAction(values: Values) {
    received = values
  }
  submitAction(values: Body<Values, 'application/x-www-form-urlencoded'>) {
    received = values
  }
}

const accepted: [text: string, expected: object][] = [
  ['open=on&agreed=on', { open: true, agreed: true }],
  ['mode=on', { mode: 'on' }],
  ['open=0&open=1&bit=0&bit=1', { open: true, bit: 1 }],
  ['open=&open=on', { open: true }],
  ['open=1&open=0', { open: false }],
  ['email=&validated=&parsed=&owner=&site=', {}],
  ['note=', { note: '' }],
  ['parentId=null&owner=null&ids=null', { parentId: null, owner: null, ids: null }],
  ['note=null&state=null&tags=null', { note: 'null', state: 'null', tags: ['null'] }],
  ['ids=[1,2]&tags=["a"]', { ids: [1, 2], tags: ['["a"]'] }],
]

const refused: [text: string, error: string][] = [
  ['open=x&open=1', 'open must be of type boolean'],
  ['open=null', 'open must be of type boolean'],
  ['parentId=0&parentId=1', 'parentId must be of type integer'],
  ['title=', 'title must not be blank'],
  ['email=+', 'email must be a valid email address'],
]

const advice: [text: string, advice: string][] = [
  ['2027-04-03', 'add a time and Z or an offset, as in 2027-04-03T00:00:00Z'],
  ['2027-04-03T12:30', 'add the seconds and Z or an offset, as in 2027-04-03T12:30:00Z'],
  ['2027-04-03T12:30Z', 'add the seconds, as in 2027-04-03T12:30:00Z'],
  ['2027-04-03T12:30-05:00', 'add the seconds, as in 2027-04-03T12:30:00-05:00'],
  ['2027-04-03T12:30:00', 'add Z or an offset, such as +02:00'],
  [
    '2027-04-03T12:30:00%2B0000',
    'write the offset with a colon and minutes, as in 2027-04-03T12:30:00+00:00',
  ],
  [
    '2027-04-03T12:30:00.5-02',
    'write the offset with a colon and minutes, as in 2027-04-03T12:30:00.5-02:00',
  ],
  ['2027-04-03+12:30:00', 'put T before the time and add Z or an offset, as in 2027-04-03T12:30:00Z'],
  ['2027-04-03+12:30:00Z', 'put T before the time, as in 2027-04-03T12:30:00Z'],
  ['2027-04-03T12:30:00+02:00', 'in a URL, write + as %2B'],
  [
    '2027-04-03+12:30',
    'write the day, T, the time with seconds, and Z or an offset, as in 2027-04-03T12:30:00Z',
  ],
]

t.test('values as a browser sends them', async (t) => {
  const app = await startApp(t, { controllers: [ValueController], strict: 'all' })
  const query = (text: string) => app.inject(`/values/search?${text}`)
  const form = (text: string) =>
    sendRaw(app, 'POST /values/submit', text, { 'content-type': 'application/x-www-form-urlencoded' })

  for (const [name, request] of Object.entries({ query, form })) {
    await t.test(name, async (t) => {
      for (const [text, expected] of accepted) {
        const errors = errorsOf(await request(text))
        const sent = Object.entries(received as object).filter(([, value]) => value !== undefined)
        t.strictSame([errors, Object.fromEntries(sent)], [[], expected], text)
      }
      for (const [text, error] of refused) t.strictSame(errorsOf(await request(text)), [error], text)
    })
  }

  await t.test('a refused date-time says what it lacks', async (t) => {
    for (const [text, expected] of advice)
      t.strictSame(errorsOf(await query(`at=${text}`)), [`at must be a valid date-time: ${expected}`], text)
    t.strictSame(
      errorsOf(await query('at=2027-04-31T12:30')),
      ['at must be a valid date-time'],
      'no such day',
    )
  })

  await t.test('the document has null where it can be sent', async (t) => {
    const { parentId, note } = parametersOf(app.openapi(), 'GET /values/search', 'query')
    t.strictSame([parentId.schema.type, note.schema.type], [['integer', 'null'], 'string'])
  })

  await t.test('a query that is not UTF-8 is a 400', async (t) => {
    const refusal = [400, { code: 400, message: 'The query string is not valid UTF-8 text' }]
    for (const text of ['note=caf%E9', 'tags%5B%5D=a&tags%5B%5D=%c3', 'note=%ED%A0%80&open=x'])
      t.strictSame(answerOf(await query(text)), refusal, text)
    for (const text of ['note=caf%C3%A9', 'note=caf%25E9', 'note=100%', 'utm_term=caf%E9'])
      t.strictSame(errorsOf(await query(text)), [], text)
  })
})

t.test("the app's own parser may read another charset", async (t) => {
  if (doesNotApply(t, { lowest: 'Fastify 5.0 has no routerOptions' })) return
  const querystringParser = (text: string) => ({ note: unescape(text.slice('note='.length)) })
  const server = { routerOptions: { querystringParser } }
  const app = await startApp(t, { controllers: [ValueController] }, { server })
  await app.inject('/values/search?note=caf%E9')
  t.hasStrict(received, { note: 'café' })
})
