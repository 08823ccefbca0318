import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import path from 'node:path'
import { fileURLToPath, pathToFileURL } from 'node:url'
import fc from 'fast-check'
import type { Test } from 'tap'
import { startWatched } from '../../../harness/both-ways.js'
import { doesNotApply } from '../../../harness/host.js'
import { send } from '../../../harness/send.js'

// Each case is an action. It makes a value with a secret text and a public one, wraps it at random, and sends it in
// a random way. The secret must be in no answer and not in the document, unless start-up has reported that action.

/** A function `(name, password)` of a module, which gives an object with the fields `id`, `name` and `password`. */
export interface Holder {
  module: URL
  name: string
  /** Its type has other fields than its data, as a Sequelize model's has, so a typed copy of it does not start. */
  hasInternals?: boolean
  /** It cannot be declared as `Unmarked`: its secret has another name, or only its type has the mark. */
  needsOwnType?: boolean
}

/** `entity` is the holder itself, and `object` anything else that can be spread. */
type Form = 'entity' | 'object' | 'other'
type Wrapper = [takes: Form[], gives: Form, wrap: (code: string) => string]

const all: Form[] = ['entity', 'object', 'other']
const objects: Form[] = ['entity', 'object']
const wrappers = {
  list: [all, 'other', (code) => `[${code}]`],
  tuple: [all, 'other', (code) => `pairOf(${code})`],
  record: [all, 'other', (code) => `recordOf(${code})`],
  field: [all, 'object', (code) => `({ count: 1, value: ${code} })`],
  union: [all, 'other', (code) => `either(${code})`],
  page: [all, 'object', (code) => `pageOf(${code})`],
  unknown: [all, 'other', (code) => `(${code} as unknown)`],
  helper: [all, 'other', (code) => `lose(${code})`],
  any: [all, 'other', (code) => `(${code} as any)`],
  error: [all, 'object', (code) => `({ failures: [new Failure(${code})] })`],
  cause: [all, 'object', (code) => `({ failures: [new Failure(NAME, { cause: ${code} })] })`],
  envelope: [all, 'other', (code) => `new Envelope(${code})`],
  cycle: [all, 'other', (code) => `inCycle(${code})`],
  spread: [objects, 'object', (code) => `({ ...${code}, extra: 1 })`],
  object: [objects, 'other', (code) => `(${code} as object)`],
  open: [objects, 'other', (code) => `(${code} as unknown as Record<string, unknown>)`],
  flattening: [objects, 'other', (code) => `new Flattening(${code})`],
  parsed: [objects, 'other', (code) => `({ ...${code}, ...JSON.parse('{}') })`],
  rest: [['entity'], 'object', (code) => `(({ id, ...rest }) => rest)(${code})`],
  clone: [['entity'], 'other', (code) => `lose(Object.assign({}, ${code}))`],
  unmarked: [['entity'], 'other', (code) => `(${code} as unknown as Unmarked)`],
} satisfies Record<string, Wrapper>

const actions = [
  (code: string) => `listAction() { return ${code} }`,
  (code: string) => `async listAction() { const value = ${code}; return this.json(value, 200) }`,
  (code: string) => `listAction() { return this.error(409, 'No', ${code}) }`,
  (code: string) => `listAction() { throw new HttpError(409, 'No', { details: ${code} }) }`,
  (code: string) => `async *listAction() { yield ${code} }`,
  (code: string) => `listAction(reply: FastifyReply) { return sendThrough(reply, ${code}) }`,
  (code: string) => `@ApiPaginated() listAction() { return [${code}] }`,
]

type WrapperName = keyof typeof wrappers

function applies(name: WrapperName, form: Form, holder: Holder): boolean {
  const [takes] = wrappers[name] as Wrapper
  if (!takes.includes(form)) return false
  if (form !== 'entity') return true
  if (name === 'unmarked') return !holder.needsOwnType
  return !holder.hasInternals || (name !== 'spread' && name !== 'rest')
}

function controllerSource(holder: Holder, names: WrapperName[], action: number, index: number): string {
  let code = `${holder.name}(NAME, 'secret-${index}.')`
  let form: Form = 'entity'
  for (const name of names) {
    if (!applies(name, form, holder)) continue
    const [, gives, wrap] = wrappers[name] as Wrapper
    code = wrap(code)
    form = gives
  }
  const member = actions[action]!(code.replaceAll('NAME', `String('public-${index}.')`))
  return `@RoutePrefix('/${index}') export class Case${index}Controller extends ApiController { ${member} }`
}

const portablePath = (from: string, to: string) => path.relative(from, to).replaceAll('\\', '/')

function importsFor(folder: string, holders: Holder[]): string[] {
  const from = (module: URL): string => `'${portablePath(folder, fileURLToPath(module))}'`
  const helpers =
    'either, Envelope, Failure, Flattening, inCycle, lose, pageOf, pairOf, recordOf, sendThrough'
  return [
    "import type { FastifyReply } from 'fastify'",
    "import { ApiController, ApiPaginated, HttpError, RoutePrefix } from 'fastify-phalcon-openapi'",
    `import { ${helpers}, type Unmarked } from ${from(new URL('./wrappers.js', import.meta.url))}`,
    ...holders.map(({ module, name }) => `import { ${name} } from ${from(module)}`),
  ]
}

/** Gives the file of the controllers. Several hosts run this test at once in one place, so its folder has a random name. */
function writeProject(t: Test, tsconfig: URL, holders: Holder[], controllers: string[]): string {
  mkdirSync(path.dirname(t.testdirName), { recursive: true })
  const folder = mkdtempSync(t.testdirName)
  t.teardown(() => rmSync(folder, { recursive: true }))
  const project = { extends: portablePath(folder, fileURLToPath(tsconfig)), include: ['.'] }
  writeFileSync(path.join(folder, 'package.json'), '{ "type": "module" }')
  writeFileSync(path.join(folder, 'tsconfig.json'), JSON.stringify(project))
  writeFileSync(path.join(folder, 'cases.ts'), [...importsFor(folder, holders), ...controllers].join('\n'))
  return path.join(folder, 'cases.ts')
}

const casesInOneApp = 500

/** `tsconfig` is the one that the holders are compiled with. */
export async function huntLeaks(
  t: Test,
  holders: Holder[],
  tsconfig: URL,
  shortCount: number,
): Promise<void> {
  const needsTsx = 'it writes TypeScript, and imports that as it is'
  if (doesNotApply(t, { bundle: needsTsx, commonjs: needsTsx })) return
  const count = Number(process.env.LEAKS ?? shortCount)
  const oneCase = fc.tuple(
    fc.constantFrom(...holders),
    fc.array(fc.constantFrom(...(Object.keys(wrappers) as WrapperName[])), { maxLength: 4, size: 'max' }),
    fc.nat(actions.length - 1),
  )
  const seed = Number(process.env.LEAKS_SEED ?? 1)
  const cases = fc.sample(oneCase, { seed, numRuns: count, unbiased: true })
  const sources = cases.map(([holder, names, action], index) =>
    controllerSource(holder, names, action, index),
  )
  const counts = { withheld: 0, reported: 0 }
  const leaked: string[] = []
  const unanswered: string[] = []

  for (let first = 0; first < count; first += casesInOneApp) {
    await t.test(`the cases from ${first}`, async (t) => {
      const batch = sources.slice(first, first + casesInOneApp)
      const file = writeProject(t, tsconfig, holders, batch)
      const controllers = Object.values(await import(pathToFileURL(file).href))
      const { app, warnings } = await startWatched(t, { controllers, cache: false })
      const atStartUp = [...warnings]
      const document = JSON.stringify(app.openapi())

      for (const [offset, source] of batch.entries()) {
        const index = first + offset
        const { body } = await send(app, `GET /${index}`)
        const isReported = atStartUp.some(({ text }) => text.includes(` Case${index}Controller.`))
        if (!body.includes(`public-${index}.`)) unanswered.push(`${source}\n${body}`)
        if (!`${body}${document}`.includes(`secret-${index}.`)) counts.withheld++
        else if (isReported) counts.reported++
        else leaked.push(`${source}\n${body}`)
      }
    })
  }
  t.comment(`withheld ${counts.withheld}, sent but reported ${counts.reported}, leaked ${leaked.length}`)
  t.strictSame(leaked, [], 'no secret is sent by an action that start-up did not report')
  t.strictSame(unanswered, [], 'each answer has its public text')
  t.ok(counts.withheld >= 0.9 * count, 'at least 9 in 10 are withheld', counts)
}
