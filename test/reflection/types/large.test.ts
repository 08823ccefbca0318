import { mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import path from 'node:path'
import { pathToFileURL } from 'node:url'
import t, { type Test } from 'tap'
import { startWatched } from '../../harness/both-ways.js'
import { answerOf, errorsOf, send } from '../../harness/send.js'
import { startUpError } from '../../harness/start-app.js'

const lines = (count: number, line: (index: number) => string): string =>
  Array.from({ length: count }, (_, index) => line(index)).join('\n')

/** The options for an app whose `POST /things` takes and returns `Body`. */
async function appOf(t: Test, source: string): Promise<object> {
  const folder = realpathSync(mkdtempSync(path.join(tmpdir(), 'large-')))
  t.teardown(() => rmSync(folder, { recursive: true }))
  const file = path.join(folder, 'things.mts')
  const controller = 'export class ThingController { createAction(body: Body): Body { return body } }'
  writeFileSync(file, `${controller}\n${source}`)
  writeFileSync(
    path.join(folder, 'tsconfig.json'),
    '{ "compilerOptions": { "lib": ["es2022"], "types": [] } }',
  )
  const { ThingController } = await import(pathToFileURL(file).href)
  return { controllers: [ThingController], cache: false }
}

/** `{ next: { next: … } }`, around a leaf. */
const nested = (depth: number, leaf: unknown): unknown =>
  depth === 0 ? leaf : { next: nested(depth - 1, leaf) }

const longChains = `
/** @format email */
type Mail = string
type DeepPartial<T> = { [Key in keyof T]?: DeepPartial<T[Key]> }
${lines(400, (n) => `interface Link${n} { mail?: Mail; next?: Link${n + 1} }`)}
interface Link400 {}
${lines(400, (n) => `type List${n} = List${n + 1}[] | null`)}
type List400 = Mail
${lines(400, (n) => `interface Table${n} { [key: string]: Table${n + 1} }`)}
type Table400 = string
${lines(20, (n) => `interface Step${n} { mail: Mail; next: Step${n + 1} }`)}
type Step20 = string
interface Diamonds {
  ${lines(90, (n) => `d${n}: { mail?: Mail; next?: Diamonds['d${n + 1}']; other?: Diamonds['d${n + 1}'] }`)}
  d90: string
  ${lines(40, (n) => `pair${n}: [Diamonds['pair${n + 1}'], Diamonds['pair${n + 1}']] | []`)}
  pair40: string
}
interface Body {
  links?: Link0
  lists?: List0
  tables?: Table0
  partial?: DeepPartial<Step0>
  diamonds?: Diamonds['d0']
  pairs?: Diamonds['pair0']
}`

t.test('a chain of types may have any length, and may hold each type twice', async (t) => {
  const { app, warnings } = await startWatched(t, await appOf(t, longChains))
  t.match(warnings, [{ text: /Link399\.next: any value fits Link400/ }], 'the far end is read')
  t.equal(warnings.length, 1)

  for (const [field, depth] of Object.entries({ links: 85, partial: 19, diamonds: 85 })) {
    const body = { [field]: nested(depth, { mail: 'a@b.cd' }) }
    t.strictSame(answerOf(await send(app, 'POST /things', body)), [201, body], field)
    t.strictSame(errorsOf(await send(app, 'POST /things', { [field]: nested(depth, { mail: 'no' }) })), [
      `${field}${'.next'.repeat(depth)}.mail must be a valid email address`,
    ])
  }
  const others = { lists: [[null, []]], tables: nested(85, {}), pairs: [[], [[], []]] }
  t.strictSame(answerOf(await send(app, 'POST /things', others)), [201, others])
  for (const wrong of [{ lists: [[5]] }, { tables: nested(85, 5) }, { pairs: [[], [[], 5]] }])
    t.equal((await send(app, 'POST /things', wrong)).statusCode, 422, Object.keys(wrong)[0])
})

for (const growing of ['[T]', '{ of: T }', '`${T & string}.next`']) {
  t.test(`a generic that contains itself with ${growing} is refused`, async (t) => {
    const source = `interface Nest<T> { next?: Nest<${growing}> }\ntype Body = Nest<'a'>`
    const { code, message } = await startUpError(t, await appOf(t, source))
    t.equal(code, 'FST_PHALCON_NO_JSON_FORM')
    t.match(message, /things\.mts:2 .*the type Nest</)
  })
}

t.test('a type whose generics make too many fields is refused', async (t) => {
  const source = `interface Role<Name> extends Body { name: Name }
interface Body { ${lines(150, (n) => `f${n}?: Role<${n}>`)} }`
  const { code, message } = await startUpError(t, await appOf(t, source))
  t.equal(code, 'FST_PHALCON_TYPE_TOO_LARGE')
  t.match(message, /things\.mts:1 ThingController\.createAction\(body\): the type Body is too large\./)
  t.match(message, /over 20,000 fields, above all Role at things\.mts:2\. Declare the fields that you use/)
})
