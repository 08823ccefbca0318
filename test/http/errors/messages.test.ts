import { setTimeout as sleep } from 'node:timers/promises'
import { createClient } from '@libsql/client'
import { drizzle } from 'drizzle-orm/libsql'
import type { FastifyRequest } from 'fastify'
import t from 'tap'
import { z } from 'zod'
import {
  type ApiError,
  type Body,
  Get,
  type Header,
  type int,
  Min,
  type Query,
  StringLength,
  Validate,
} from 'fastify-phalcon-openapi'
import { Callback, Identical, PresenceOf, Validation } from 'fastify-phalcon-openapi/validation'
import { captureLog } from '../../harness/capture-log.js'
import { send, sendRaw } from '../../harness/send.js'
import { startApp } from '../../harness/start-app.js'
import { createUsers, User } from '../fixtures/user-model.js'

const tables = {
  de: {
    validationFailed: 'Ungültige Eingabe',
    required: ':field fehlt',
    minLength: ':field braucht :min Zeichen',
    maxLength: ':field darf :max Zeichen haben',
    minimum: ':field muss mindestens :min sein',
    invalid: ':field ist ungültig',
    type: ':field muss :type sein',
    uniqueness: ':field ist vergeben',
    listIndex: ':field: Index bis :max',
    tooDeep: ':field ist zu tief',
    moreErrors: 'Mehr als :max Fehler',
  },
  fr: { validationFailed: 'Saisie invalide', invalid: ':field est invalide', uniqueness: ':field est pris' },
}
const messages = (request: FastifyRequest) => tables[request.headers['accept-language'] as string]
const de = { 'accept-language': 'de' }

export class Signup {
  @StringLength({ min: 2 }) name!: string
  @Min(18, { message: 'Too young' }) age?: int
  counts?: Record<string, int>
  ids?: int[]
  at?: Date
}

export class Slow {
  @Validate(new Callback({ callback: async ({ wait }) => (await sleep(wait), false) })) wait!: int
}

export class Invitation {
  @Validate(new Identical({ accepted: 'sesame', message: 'Wrong code, see help:acceptedCodes' }))
  code!: string
}

export const Rating = z.object({ stars: z.number().refine((stars) => stars > 0, 'Not :field, :reason') })

let sharedSave: Promise<unknown> | undefined

export class FormController {
  createAction(_body: Body<Signup, 'application/json' | 'application/x-www-form-urlencoded'>) {}
  slowAction(_body: Slow) {}
  inviteAction(_body: Invitation) {}
  rateAction(_body: z.infer<typeof Rating>) {}
  @Get() searchAction(_filter: Query<{ age?: { gte: int } }, 'filter'>, _size: Header<int, 'X-Size'>) {}
  async saveAction(body: { name: string; email: string }) {
    await new User().assign(body).saveOrFail()
  }
  async shareAction() {
    sharedSave ??= new User().assign({ name: 'Kim', email: 'kim@example.com' }).saveOrFail()
    await sharedSave
  }
  async checkAction() {
    await sleep(1)
    return [...(await new Validation().add('name', new PresenceOf()).validate({}))].map(String)
  }
}

async function openDatabase() {
  const client = createClient({ url: ':memory:' })
  await client.execute(createUsers)
  await client.execute(`insert into users (name, email) values ('Kim', 'kim@example.com')`)
  return drizzle(client)
}

t.test('each request has its own messages', async (t) => {
  // A hook that goes on from a shared client's callback, and so from within whichever request came first.
  const waiting: (() => void)[] = []
  const app = await startApp(
    t,
    { controllers: [FormController], messages, database: await openDatabase() },
    {
      after(host) {
        host.addHook('preValidation', (request, _reply, done) => {
          if (!request.headers['x-batch']) return done()
          if (waiting.push(done) === 2) for (const resume of waiting.splice(0)) resume()
        })
      },
    },
  )
  const said = (response) => [response.json().message, ...response.json().errors]
  const post = async (path: string, body?: unknown, headers: object = de) =>
    said(await send(app, `POST /forms${path}`, body, headers as never))

  await t.test('for types, attributes and the parsers', async (t) => {
    t.strictSame(await post('', { name: 'a', age: 1 }), [
      'Ungültige Eingabe',
      'name braucht 2 Zeichen',
      'Too young',
    ])
    t.strictSame(await post('', {}, {}), ['Validation failed', 'name is required'])
    t.strictSame(await post('', {}, { 'accept-language': 'fr' }), ['Saisie invalide', 'name is required'])
    t.strictSame(await post('', undefined), ['Ungültige Eingabe', 'body fehlt'])
    t.equal((await post('', { name: 'ab', ids: Array(101).fill('') })).at(-1), 'Mehr als 100 Fehler')
    const deep = await sendRaw(app, 'POST /forms', '['.repeat(101), de)
    t.strictSame(said(deep), ['Ungültige Eingabe', 'body ist zu tief'])
    const asForm = { ...de, 'content-type': 'application/x-www-form-urlencoded' }
    t.equal(said(await sendRaw(app, 'POST /forms', 'ids[x]=1', asForm))[1], 'ids: Index bis 999')
    const search = await app.inject({ url: '/forms/search?filter[age][gte]=x', headers: de })
    t.strictSame(said(search).slice(1), ['filter[age][gte] muss integer sein', 'X-Size fehlt'])
  })

  await t.test("a client's text is no placeholder", async (t) => {
    t.equal(
      (await post('', { name: 'ab', counts: { ':type $&': '' } }))[1],
      'counts.:type $& muss integer sein',
    )
    t.equal((await post('/rate', { stars: 0 }))[1], 'stars is not valid: Not :field, :reason')
  })

  await t.test('for models, and for a Validation that an action runs', async (t) => {
    t.strictSame(await post('/save', { name: 'Kim', email: 'kim@example.com' }), [
      'Ungültige Eingabe',
      'email ist vergeben',
    ])
    t.equal(
      (await post('/save', { name: 'x'.repeat(11), email: 'x@example.com' }))[1],
      'name darf 10 Zeichen haben',
    )
    t.strictSame((await send(app, 'POST /forms/check', undefined, de)).json(), ['name fehlt'])
    t.strictSame((await send(app, 'POST /forms/check')).json(), ['name is required'])
  })

  await t.test('when requests overlap', async (t) => {
    const expected = {
      de: ['wait ist ungültig', 'email ist vergeben'],
      fr: ['wait est invalide', 'email est pris'],
      en: ['wait is not valid', 'email must be unique'],
    }
    const languages = Array.from({ length: 30 }, (_, index) => Object.keys(expected)[index % 3]!)
    const answers = languages.map(async (language, index) => {
      const headers = { 'accept-language': language }
      return [
        (await post('/slow', { wait: 30 - index }, headers))[1],
        (await post('/share', undefined, headers))[1],
      ]
    })
    t.strictSame(
      await Promise.all(answers),
      languages.map((language) => expected[language]),
    )

    const batch = ['de', 'en'].map((language) =>
      post('', {}, { 'accept-language': language, 'x-batch': '1' }),
    )
    t.strictSame(
      (await Promise.all(batch)).map(([, first]) => first),
      ['name fehlt', 'name is required'],
    )
  })
})

t.test('a function that fails leaves the default wording, and is logged', async (t) => {
  const mistakes: Record<string, () => unknown> = {
    'threw: no locale': () => {
      throw new Error('no locale')
    },
    'gave a promise': async () => tables.de,
    'must give an object or nothing': () => 'de',
    'unknown, or hold no text: requierd, required': () => ({ requierd: 'a', required: 5 }),
  }
  const log = captureLog()
  let calls = 0
  const choose = (request: FastifyRequest) => (calls++, mistakes[request.headers['x-mistake'] as string]!())
  const app = await startApp(t, { controllers: [FormController], messages: choose }, { server: log.server })

  await send(app, 'POST /forms', { name: 'ab' })
  t.equal(calls, 0, 'a valid request does not call it')
  for (const mistake of Object.keys(mistakes)) {
    const response = await send(app, 'POST /forms', {}, { 'x-mistake': mistake })
    t.strictSame(response.json(), { code: 422, message: 'Validation failed', errors: ['name is required'] })
    t.equal(log.lines('error').filter((line) => line.includes(mistake)).length, 1, mistake)
  }
})

export class CodedError {
  language?: string
  issues: ApiError['issues']

  constructor({ issues }: ApiError, request: FastifyRequest) {
    this.language = request.headers['accept-language']
    this.issues = issues
  }
}

export class LocalError {
  locale: string

  constructor(_error: ApiError, locale = 'en') {
    this.locale = locale
  }
}

t.test('an errorFormat class gets codes, params and the request', async (t) => {
  const options = { controllers: [FormController], errorFormat: CodedError, database: await openDatabase() }
  const app = await startApp(t, options)
  const cases: [path: string, body: unknown, code: string, params: object][] = [
    ['', {}, 'required', {}],
    ['', { name: 'a' }, 'minLength', { min: 2 }],
    ['', { name: 'ab', age: 1 }, 'minimum', { min: 18 }],
    ['', { name: 5 }, 'type', { type: 'string' }],
    ['', { name: 'ab', at: 'soon' }, 'format', { format: 'date-time' }],
    ['', { name: 'ab', at: '2027-04-03T12:30Z' }, 'missingSeconds', { example: '2027-04-03T12:30:00Z' }],
    ['/slow', { wait: 0 }, 'invalid', {}],
    ['/invite', { code: 'guess' }, 'identical', {}],
    ['/share', undefined, 'uniqueness', { field: 'email' }],
    ['/rate', { stars: 0 }, 'externalSchema', { reason: 'Not :field, :reason' }],
    ['/save', { name: 'Kim', email: 'kim@example.com' }, 'uniqueness', {}],
    ['/save', { name: 'x'.repeat(11), email: 'x@example.com' }, 'maxLength', { max: 10 }],
  ]
  for (const [path, body, code, params] of cases) {
    const { issues } = (await send(app, `POST /forms${path}`, body)).json()
    t.strictSame(
      issues.map((issue) => [issue.code, issue.params]),
      [[code, params]],
      code,
    )
  }
  const search = await app.inject({ url: '/forms/search?filter[age][gte]=x', headers: de })
  t.strictSame(search.json(), {
    language: 'de',
    issues: [
      {
        path: ['filter', 'age', 'gte'],
        message: 'filter[age][gte] must be of type integer',
        code: 'type',
        params: { type: 'integer' },
      },
      { path: ['X-Size'], message: 'X-Size is required', code: 'required', params: {} },
    ],
  })

  const local = await startApp(t, { controllers: [FormController], errorFormat: LocalError })
  t.strictSame((await send(local, 'POST /forms', {})).json(), { locale: 'en' }, 'a default stays')
})
