import { randomUUID } from 'node:crypto'
import { type Static, Type } from '@sinclair/typebox'
import { type } from 'arktype'
import { type Header, Post } from 'fastify-phalcon-openapi'
import t from 'tap'
import * as v from 'valibot'
import { z } from 'zod'
import * as mini from 'zod/mini'
import { bothWays } from '../../harness/both-ways.js'
import { errorsOf, send } from '../../harness/send.js'

export const Mail = z.email()
export const MaybeMail = z.email().nullable()
export const User = z.object({
  email: Mail,
  home: z.object({ zip: z.string().length(5), city: z.string() }).optional(),
  pets: z.array(z.object({ name: z.string().min(2) })).optional(),
  /** @maxLength 3 */
  code: z.string().optional(),
})
export const Admin = User.extend({ level: z.int().min(1) })
export const Small = mini.object({ email: mini.email() })
export const Checked = v.objectAsync({
  email: v.pipeAsync(
    v.string(),
    v.checkAsync(async (text) => text.includes('@')),
  ),
})
export const Ark = type({ email: 'string.email', home: { zip: 'string == 5' } })
export const Box = Type.Object({
  email: Type.String({ format: 'email' }),
  home: Type.Object({ zip: Type.String({ minLength: 5 }) }),
})
export const Draft = z.object({ id: z.uuid().default(() => randomUUID()), title: z.string() })
export const Settings = z.object({ theme: z.string() }).default({ theme: 'dark' })
export const Page = z.object({ limit: z.int().optional(), page: z.int().max(3).default(1) })

type User = z.infer<typeof User>
type DeepPartial<Value> = {
  [Key in keyof Value]?: NonNullable<Value[Key]> extends string | unknown[]
    ? Value[Key]
    : DeepPartial<Value[Key]>
}
type Nullable<Value> = { [Key in keyof Value]: Value[Key] | null }
interface Envelope<Data> {
  data: Data
}
interface Heir extends User {
  more?: number
}

export class DerivedController {
  @Post('/whole') aAction(body: User) {
    return body
  }
  @Post('/extended') bAction(body: z.infer<typeof Admin>) {
    return body
  }
  @Post('/heir') cAction(body: Heir) {
    return body
  }
  @Post('/joined') dAction(body: User & { more?: number }) {
    return body
  }
  @Post('/deep') eAction(body: DeepPartial<User>) {
    return body
  }
  @Post('/nullable') fAction(body: Nullable<Pick<User, 'email'>>) {
    return body
  }
  @Post('/envelope') gAction(body: Envelope<User>) {
    return body
  }
  @Post('/record') hAction(body: Record<string, z.infer<typeof Mail>>) {
    return body
  }
  @Post('/indexed') iAction(body: NonNullable<User['pets']>[number]) {
    return body
  }
  @Post('/shape') jAction(body: { to: z.infer<typeof User.shape.email> }) {
    return body
  }
  @Post('/parsed') kAction(body: ReturnType<typeof User.parse>) {
    return body
  }
  @Post('/mini') lAction(body: mini.infer<typeof Small>) {
    return body
  }
  @Post('/async') mAction(body: v.InferOutput<typeof Checked>) {
    return body
  }
  @Post('/ark') nAction(body: (typeof Ark)['infer']['home']) {
    return body
  }
  @Post('/either') oAction(body: z.infer<typeof Small> | { phone: string }) {
    return body
  }
  @Post('/box-field') pAction(body: { to: Static<typeof Box>['email'] }) {
    return body
  }
  @Post('/box-home') qAction(body: Static<typeof Box>['home']) {
    return body
  }
  @Post('/box-deep') rAction(body: DeepPartial<Static<typeof Box>>) {
    return body
  }
  @Post('/header') sAction(from: Header<z.infer<typeof Mail>>) {
    return { from }
  }
  @Post('/narrowed') uAction(body: { to: NonNullable<z.infer<typeof MaybeMail>> }) {
    return body
  }
  @Post('/draft') vAction(body: Omit<z.infer<typeof Draft>, 'title'>) {
    return body
  }
  @Post('/settings') wAction(body: z.infer<typeof Settings>) {
    return body
  }
  listAction(query: z.infer<typeof Page>) {
    return [query]
  }
}

const email = 'ann@example.com'
/** A valid body, which comes back, and an invalid one with the field that it is refused for. */
const rows: [path: string, valid: object, invalid: object, field: string][] = [
  ['whole', { email, code: 'abc' }, { email, code: 'abcd' }, 'code'],
  ['extended', { email, level: 1 }, { email, level: 0 }, 'level'],
  ['heir', { email, more: 1 }, { email: 'a' }, 'email'],
  ['joined', { email, more: 1 }, { email, pets: [{ name: 'a' }] }, 'pets[0].name'],
  ['deep', { home: { zip: '12345' } }, { home: { zip: '1' } }, 'home.zip'],
  ['nullable', { email: null }, { email: 'a' }, 'email'],
  ['envelope', { data: { email } }, { data: { email: 'a' } }, 'data.email'],
  ['record', { a: email }, { a: email, b: 'b' }, 'b'],
  ['indexed', { name: 'ab' }, { name: 'a' }, 'name'],
  ['shape', { to: email }, { to: 'a' }, 'to'],
  ['parsed', { email }, { email: 'a' }, 'email'],
  ['mini', { email }, { email: 'a' }, 'email'],
  ['async', { email }, { email: 'a' }, 'email'],
  ['ark', { zip: '12345' }, { zip: '1' }, 'zip'],
  ['either', { phone: '1' }, { email: 'a' }, 'email'],
  ['either', { email }, { phone: 1 }, 'phone'],
  ['box-field', { to: email }, { to: 'a' }, 'to'],
  ['box-home', { zip: '12345' }, { zip: '1' }, 'zip'],
  ['box-deep', { home: {} }, { home: { zip: '1' } }, 'home.zip'],
  ['narrowed', { to: email }, { to: null }, 'to'],
]

t.test("a schema's rules follow its type, or are reported", (t) =>
  bothWays(t, { controllers: [DerivedController] }, async (t, app, warnings) => {
    t.strictSame(
      warnings.map(({ text }) => /\w+\(body\)\S*: its type is not quite/.exec(text)?.[0] ?? text),
      ['uAction(body).to: its type is not quite'],
    )
    const blamed = async (...request: [string, unknown?, Record<string, string>?]) =>
      errorsOf(await send(app, ...request)).map((error) => error.split(' ')[0])
    for (const [path, valid, invalid, field] of rows) {
      t.strictSame(
        (await send(app, `POST /deriveds/${path}`, valid)).json(),
        valid,
        `${path} takes a valid body`,
      )
      t.strictSame(await blamed(`POST /deriveds/${path}`, invalid), [field], `${path} refuses ${field}`)
    }
    const draftId = async () => (await send(app, 'POST /deriveds/draft', {})).json().id
    t.equal(
      new Set([await draftId(), await draftId(), undefined]).size,
      3,
      'a default is computed for each request',
    )
    t.strictSame(await blamed('POST /deriveds/settings'), ['body'])
    t.strictSame(await blamed('POST /deriveds/header', undefined, { from: 'a' }), ['from'])
    t.strictSame(
      await blamed('GET /deriveds?limit=101&page=4'),
      ['page', 'limit'],
      'a list still bounds its limit',
    )
  }),
)
