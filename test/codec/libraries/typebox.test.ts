import { FormatRegistry, type Static, type StaticDecode, Type } from '@sinclair/typebox'
import { Get, Post } from 'fastify-phalcon-openapi'
import t from 'tap'
import One from 'typebox'
import { bothWays } from '../../harness/both-ways.js'
import { assertDocumented } from '../../harness/contract.js'
import { errorsOf, send } from '../../harness/send.js'

FormatRegistry.Set('even-length', (text) => text.length % 2 === 0)
t.teardown(() => FormatRegistry.Delete('even-length'))

function toDate(text: string): Date {
  if (Number.isNaN(Date.parse(text))) throw new RangeError('no date')
  return new Date(text)
}

const Day = Type.Transform(Type.String())
  .Decode(toDate)
  .Encode((date) => date.toISOString().slice(0, 10))
const Seconds = One.Codec(One.Integer())
  .Decode((seconds) => new Date(seconds * 1000))
  .Encode((date) => date.getTime() / 1000)

export const schemas = {
  signUp: Type.Object({
    age: Type.Integer({ minimum: 18 }),
    code: Type.Optional(Type.String({ format: 'even-length' })),
  }),
}
export const Stay = Type.Object({ from: Day, until: Type.Union([Day, Type.Null()]) })
export const Ping = One.Object({ at: Seconds, earlier: One.Array(Seconds) })
export const Range = One.Refine(
  One.Object({
    low: One.Refine(
      One.Integer(),
      (low) => low % 2 === 0,
      () => 'must be even',
    ),
    high: One.Object({ value: One.Integer() }),
  }),
  ({ low, high }) => low <= high.value,
  () => 'low is above high',
)
export const Link = Type.Recursive((This) => Type.Object({ next: Type.Union([This, Type.Null()]) }))
// oxlint-disable-next-line no-unused-vars -- only its type is used
const hidden = { age: Type.Object({ age: Type.Integer() }) }

export class BoxController {
  @Post('/sign-up') signUpAction(body: Static<typeof schemas.signUp>) {
    return { age: body.age }
  }
  @Post('/patch') patchAction(body: Partial<Static<typeof schemas.signUp>>) {
    return { age: body.age }
  }
  @Post('/stay') stayAction(body: StaticDecode<typeof Stay>): StaticDecode<typeof Stay> {
    return { from: new Date(body.from.getTime() + 86_400_000), until: body.until }
  }
  @Post('/stay-part') stayPartAction(body: Pick<StaticDecode<typeof Stay>, 'from'>) {
    return { time: body.from.getTime() }
  }
  @Post('/text') textAction(body: Static<typeof Stay>) {
    return { type: typeof body.from }
  }
  @Get('/stay') searchAction(query: StaticDecode<typeof Stay>) {
    return { time: query.from.getTime() }
  }
  @Post('/ping') pingAction(body: One.StaticDecode<typeof Ping>): One.StaticDecode<typeof Ping> {
    return { at: body.at, earlier: body.earlier.map((date) => new Date(date.getTime() + 1000)) }
  }
  @Post('/range') rangeAction(body: One.Static<typeof Range>) {
    return { low: body.low }
  }
  @Post('/link') linkAction(body: Static<typeof Link>): Static<typeof Link> {
    return body
  }
  @Post('/hidden') hiddenAction(body: Static<typeof hidden.age>) {
    return { age: body.age }
  }
}

const rows: [route: string, body: unknown, answer: unknown][] = [
  ['POST /sign-up', { age: 18, code: 'ab' }, { age: 18 }],
  [
    'POST /sign-up',
    { age: 1.5, code: 'a' },
    ['age must be of type integer', 'code must be a valid even-length'],
  ],
  ['POST /patch', { age: 17 }, ['age must be at least 18']],
  ['POST /stay', { from: '2027-01-01', until: null }, { from: '2027-01-02', until: null }],
  ['POST /stay', { from: '2027-01-01', until: '2027-02-01' }, { from: '2027-01-02', until: '2027-02-01' }],
  ['POST /stay', { from: 'soon', until: 5 }, ['from is not valid', 'until must be of type string']],
  ['POST /stay-part', { from: '1970-01-02' }, { time: 86_400_000 }],
  ['POST /text', { from: 'soon', until: null }, { type: 'string' }],
  ['GET /stay?from=1970-01-02&until=1970-01-03', undefined, { time: 86_400_000 }],
  ['POST /ping', { at: 5, earlier: [1] }, { at: 5, earlier: [2] }],
  ['POST /range', { low: 2, high: { value: 2 } }, { low: 2 }],
  ['POST /range', { low: 1, high: { value: 2 } }, ['low must be even']],
  ['POST /range', { low: 4, high: { value: 2 } }, ['body is not valid: low is above high']],
  ['POST /range', { low: 4 }, ['high is required']],
  ['POST /link', { next: { next: null } }, { next: { next: null } }],
  ['POST /hidden', { age: 'x' }, ['age must be of type number']],
]

t.test("TypeBox's schemas, refinements and codecs", (t) =>
  bothWays(t, { controllers: [BoxController] }, async (t, app, warnings) => {
    t.match(warnings, [{ code: 'FST_PHALCON_UNREAD_RULE', text: /the schema hidden\.age .* Export hidden/ }])
    t.strictSame(warnings.slice(1), [])
    for (const [path, body, answer] of rows) {
      const route = path.replace(' ', ' /boxes')
      const response = await send(app, route, body)
      t.strictSame(
        Array.isArray(answer) ? errorsOf(response) : response.json(),
        answer,
        `${path} ${JSON.stringify(body)}`,
      )
      assertDocumented(t, app, route.split('?')[0]!, response)
    }
  }),
)
