import t from 'tap'
import { ApiDescription, Enum } from 'fastify-phalcon-openapi'
import { operationOf, parametersOf, refTo } from '../harness/document.js'
import { startApp, startUpError } from '../harness/start-app.js'

export enum Level {
  /** Nothing is wrong. */
  Calm,
  Loud = 5,
  /** Wake someone. */
  Urgent = 9,
}
export enum Colour {
  Red = 'r',
  Green = 'g',
  Blue = 'b',
}
export class Alarm {
  level!: Level
  colour!: Colour | null
  cool!: Colour.Green | Colour.Blue
  @Enum(['b', 'r']) flag!: Colour
  word!: 'on' | 'off'
}

/** They ring. */
export class AlarmController {
  listAction(colour?: Colour) {
    void colour
  }
  createAction(_body: Alarm) {}
  getAPIKeyAction() {}

  /** Silence all. @operationId hush */
  silenceAction() {}

  /**
   * Try the bell.
   *
   * For a second.
   * @operationId overruled
   */
  @ApiDescription({ operationId: 'ring' })
  testAction() {}
}

export class BellController {
  listAction() {}
}

export class ClashController {
  /** @operationId same */
  oneAction() {}
  /** @operationId same */
  twoAction() {}
  /** @operationId two words */
  threeAction() {}
  /** @operationId threeClash */
  fourAction() {}
}

export class TakenController {
  @ApiDescription({ operationId: 'listBells' }) listAction() {}
}

const info = {
  summary: 'Alarms',
  contact: { email: 'ops@example.com' },
  license: { name: 'MIT', identifier: 'MIT' },
  termsOfService: 'https://example.com/terms',
}
const externalDocs = { url: 'https://example.com/manual' }

t.test('what the document says of itself, its operations and its enums', async (t) => {
  const tags = [
    { name: 'Bells', description: 'Of brass.', externalDocs },
    { name: 'Spare' },
    { name: 'Alarms' },
  ]
  const app = await startApp(t, { controllers: [AlarmController, BellController], info, tags, externalDocs })
  const document = app.openapi()
  const { schemas } = document.components

  t.strictSame(document.info, { title: 'Test API', version: '1.0.0', ...info })
  t.strictSame(document.externalDocs, externalDocs)
  t.strictSame(document.tags, [tags[0], tags[1], { name: 'Alarms', description: 'They ring.' }])

  const operations = {
    'GET /alarms': { operationId: 'listAlarms', summary: 'List alarms' },
    'GET /alarms/api-key': { operationId: 'getAlarmAPIKey', summary: 'Get alarm API key' },
    'POST /alarms/silence': { operationId: 'hush', summary: 'Silence all.' },
    'POST /alarms/test': { operationId: 'ring', summary: 'Try the bell.', description: 'For a second.' },
  }
  for (const [route, expected] of Object.entries(operations))
    t.hasStrict(operationOf(document, route), expected, route)

  t.hasStrict(schemas.Level, {
    enum: [0, 5, 9],
    'x-enum-varnames': ['Calm', 'Loud', 'Urgent'],
    'x-enum-descriptions': ['Nothing is wrong.', '', 'Wake someone.'],
  })
  t.strictSame(schemas.Colour, {
    type: 'string',
    enum: ['r', 'g', 'b'],
    'x-enum-varnames': ['Red', 'Green', 'Blue'],
  })
  t.strictSame(parametersOf(document, 'GET /alarms', 'query').colour.schema, refTo('Colour'))
  const { cool, flag, word } = schemas.Alarm.properties
  t.strictSame(
    [cool.enum, cool['x-enum-varnames']],
    [
      ['g', 'b'],
      ['Green', 'Blue'],
    ],
    'a part of an enum',
  )
  t.strictSame(
    [flag.enum, flag['x-enum-varnames']],
    [
      ['r', 'b'],
      ['Red', 'Blue'],
    ],
    'an enum that a rule narrows',
  )
  t.strictSame(word, { type: 'string', enum: ['on', 'off'] })
})

t.test('a tag that gives no usable id is reported, and the app starts', async (t) => {
  const lines: string[] = []
  const server = { logger: { level: 'warn', stream: { write: (line: string) => void lines.push(line) } } }
  const app = await startApp(t, { controllers: [ClashController] }, { server })
  t.strictSame(
    Object.values(app.openapi().paths).map(({ post }) => post.operationId),
    ['oneClash', 'twoClash', 'threeClash', 'fourClash'],
  )
  t.match(lines, [
    /UNREAD_TAG.*oneAction.*another action/,
    /twoAction/,
    /threeAction.*is no id/,
    /fourAction/,
  ])
})

t.test('an attribute whose id is taken, or is none, is an error', async (t) => {
  t.match(await startUpError(t, { controllers: [BellController, TakenController] }), {
    code: 'FST_PHALCON_DUPLICATE_OPERATION_ID',
  })
  t.throws(() => ApiDescription({ operationId: '' }), /an operationId of one word/)
})

t.test('transformDocument has the last word everywhere', async (t) => {
  let calls = 0
  const forms = {
    'in place': (document) => void (calls++, (document.info['x-logo'] = 'bell.png')),
    'as a copy': (document) => (calls++, { ...document, info: { ...document.info, 'x-logo': 'bell.png' } }),
  }
  for (const [form, transformDocument] of Object.entries(forms)) {
    const app = await startApp(t, { controllers: [BellController], transformDocument })
    t.equal(app.openapi().info['x-logo'], 'bell.png', form)
    for (const path of ['/api/openapi.json', '/docs/json', '/docs/json?samples'])
      t.equal((await app.inject(path)).json().info['x-logo'], 'bell.png', path)
  }
  t.equal(calls, 2, 'each runs once')
})

t.test('a transformDocument that gives no document is named', async (t) => {
  const mistakes = [
    [async () => {}, /transformDocument.*returned a promise/],
    [(document) => (document.info.title = 'Bells'), /transformDocument.*must return a document/],
  ] as const
  for (const [transformDocument, message] of mistakes)
    t.match(await startUpError(t, { transformDocument }), { code: 'FST_PHALCON_INVALID_OPTION', message })
})
