import t from 'tap'
import {
  Count,
  Email,
  Enum,
  Format,
  Max,
  Min,
  NotBlank,
  Pattern,
  StringLength,
  Url,
  type int,
} from 'fastify-phalcon-openapi'
import { Validation } from 'fastify-phalcon-openapi/validation'
import { documentAccepts } from '../harness/contract.js'
import { errorsOf, send } from '../harness/send.js'
import { startApp } from '../harness/start-app.js'

export interface Tagged {
  /** @minLength 2 */
  code?: string
  /** @format email */
  email?: string
  /**
   * @minimum 1
   * @maximum 100
   */
  score?: number
}

export class Sample {
  @NotBlank() filled?: string
  @StringLength({ min: 2, max: 2 }) pair?: string
  @Min(0) @Max(1.5) ratio?: number
  @Email() email?: string | null
  @Email({ allowUTF8: true }) worldwide?: string
  @Url() site?: string
  @Enum([1, 2]) level?: int
  @Format('datetime') at?: string
  @Format('uuid') uuid?: string
  @Format('ipv4') host?: string
  @Pattern(/^sku-[a-f]+$/i) sku?: string
  @Pattern(/\d/g) digit?: string
  @Pattern(/^a.b$/s) spanning?: string
  @Pattern('#^a/b$#i') slashed?: string
  @Count({ min: 1, max: 2 }) @Email() cc?: string[]
  tagged?: Tagged
}

export class Worded {
  @NotBlank({ message: 'Say who you are' }) name?: string
  @StringLength({ min: 2, message: ':field is too short' }) nick?: string
  @Min(18, { message: ':field is for adults' }) ages?: int[]
  @Pattern(/^a/, { message: 'Start with a' }) @Email({ message: 'No address' }) email?: string
}

export class Parent {
  @StringLength({ min: 2 }) name!: string
}

export class Child extends Parent {
  @StringLength({ max: 3 }) override name: string = 'abc'
  @Min(1) age?: int
}

export class RuleController {
  sampleAction(_body: Sample) {}
  wordedAction(_body: Worded) {}
  parentAction(_body: Parent) {}
  childAction(_body: Child) {}
}

const cases: [body: object, ...errors: string[]][] = [
  [{ filled: ' a\n' }],
  [{ filled: ' \n' }, 'filled must not be blank'],
  [{ pair: '😀😀' }],
  [{ pair: '😀' }, 'pair must be at least 2 characters'],
  [{ pair: 'abc' }, 'pair must be at most 2 characters'],
  [{ ratio: 0 }],
  [{ ratio: 1.5 }],
  [{ ratio: -0.1 }, 'ratio must be at least 0'],
  [{ ratio: 1.51 }, 'ratio must be at most 1.5'],
  [{ email: null }],
  [{ worldwide: 'info@bücher.example' }],
  [{ email: 'info@bücher.example' }, 'email must be a valid email address'],
  [{ email: 'kim@' }, 'email must be a valid email address'],
  [{ site: 'ftp://example.com:21/a' }],
  [{ site: 'urn:isbn:1' }, 'site must be a valid URL'],
  [{ level: 3 }, 'level must be one of: 1, 2'],
  [{ level: '1' }, 'level must be of type integer'],
  [{ at: '2027-04-30T10:00:00+02:00' }],
  [
    { at: '2027-04-30' },
    'at must be a valid date-time: add a time and Z or an offset, as in 2027-04-30T00:00:00Z',
  ],
  [{ uuid: '123e4567-e89b-42d3-a456-426614174000' }],
  [{ uuid: '123' }, 'uuid must be a valid uuid'],
  [{ host: '256.0.0.1' }, 'host must be a valid ipv4'],
  [{ sku: 'SKU-AB' }],
  [{ digit: 'a1' }],
  [{ digit: '1a' }],
  [{ spanning: 'a\nb' }],
  [{ slashed: 'A/b' }],
  [{ cc: [] }, 'cc must have at least 1 items'],
  [{ cc: ['a@example.com', 'x'] }, 'cc[1] must be a valid email address'],
  [{ cc: ['a@example.com', 'b@example.com', 'c@example.com'] }, 'cc must have at most 2 items'],
  [{ tagged: { code: 'ab', email: 'a@example.com', score: 100 } }],
  [
    { tagged: { code: 'a', email: 'x', score: 101 } },
    'tagged.code must be at least 2 characters',
    'tagged.email must be a valid email address',
    'tagged.score must be at most 100',
  ],
]

t.test('validation attributes', async (t) => {
  const app = await startApp(t, { controllers: [RuleController] })
  const errorsFor = async (action: string, body: object) =>
    errorsOf(await send(app, `POST /rules/${action}`, body))

  await t.test('the route and the document give one verdict', async (t) => {
    for (const [body, ...errors] of cases) {
      t.strictSame(
        await errorsFor('sample', body),
        errors,
        `${JSON.stringify(body)} ${errors.length > 0 ? 'fails' : 'passes'}`,
      )
      t.equal(documentAccepts(app, 'POST /rules/sample', body), errors.length === 0, 'the document agrees')
    }
  })

  await t.test("a pattern's message shows it as written", async (t) => {
    t.strictSame(await errorsFor('sample', { sku: 'SKU-X' }), ['sku must match pattern /^sku-[a-f]+$/i'])
  })

  await t.test('rules are published as their keywords', async (t) => {
    t.match(app.openapi().components.schemas.Sample.properties, {
      filled: { minLength: 1, pattern: String },
      pair: { minLength: 2, maxLength: 2 },
      ratio: { minimum: 0, maximum: 1.5 },
      email: { format: 'email' },
      worldwide: { format: 'idn-email' },
      site: { format: /^uri$/ },
      level: { enum: [1, 2] },
      at: { format: 'date-time' },
      cc: { minItems: 1, maxItems: 2, items: { format: 'email' } },
    })
  })

  await t.test('message replaces the whole text, and may hold :field', async (t) => {
    t.strictSame(await errorsFor('worded', { name: '', nick: 'a', ages: [20, 3], email: 'x' }), [
      'Say who you are',
      'nick is too short',
      'ages[1] is for adults',
      'Start with a',
      'No address',
    ])
    t.strictSame(await errorsFor('worded', { name: 1 }), ['name must be of type string'])
  })

  await t.test("a subclass's rules add to its parent's, and leave the parent alone", async (t) => {
    t.strictSame(await errorsFor('child', { name: 'a', age: 0 }), [
      'name must be at least 2 characters',
      'age must be at least 1',
    ])
    t.strictSame(await errorsFor('child', { name: 'abcd' }), ['name must be at most 3 characters'])
    t.strictSame(await errorsFor('parent', { name: 'abcd', age: 0 }), [])
  })

  await t.test('setDefaultMessages translates them', async (t) => {
    const english = Validation.setDefaultMessages({
      required: ':field fehlt',
      minLength: ':field: mindestens :min',
    })
    t.teardown(() => void Validation.setDefaultMessages(english))
    t.strictSame(await errorsFor('parent', {}), ['name fehlt'])
    t.strictSame(await errorsFor('parent', { name: 'a' }), ['name: mindestens 2'])
  })
})
