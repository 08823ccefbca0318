import { writeFileSync } from 'node:fs'
import path from 'node:path'
import { pathToFileURL } from 'node:url'
import { inspect, isDeepStrictEqual } from 'node:util'
import { phalconStyleOpenApi } from 'fastify-phalcon-openapi'
import { chromium } from 'playwright-core'
import t, { type Test } from 'tap'
import { chromiumOptions } from '../../harness/chromium-options.js'
import { newApp } from '../../harness/start-app.js'
import { prelude } from '../../reflection/types/generated/leaves.js'
import { Random } from '../../truth/random.js'
import { compile, newFolder, writeClient } from './generate.js'
import { generateRoundTrip, kinds, type RoundTrip } from './round-trip/cases.js'
import { toPlain } from './round-trip/perform.js'
import { type Transport, transportsOf } from './round-trip/transports.js'
import { declarations } from './round-trip/value-types.js'

// For a longer hunt: ROUND_TRIPS=2000 ROUND_TRIPS_SEED=2 node --import=tsx test/packages/client/round-trip.test.ts
const total = Number(process.env.ROUND_TRIPS ?? 210)
const seed = Number(process.env.ROUND_TRIPS_SEED ?? 1)
const perApp = 250

const browser = await chromium.launch(chromiumOptions())
t.teardown(() => browser.close())
const counts = { exact: 0, ambiguous: 0, wrong: 0 }
const seenKinds = new Set<string>()

function writeControllers(folder: string, cases: RoundTrip[]): string {
  const head = `
    import type { FastifyReply } from 'fastify'
    import { type Body, Get, type Header, HttpError, type int, type Query } from 'fastify-phalcon-openapi'
    export const box: { got?: unknown; next?: any } = {}`
  const parts = cases.flatMap(({ declarations = [], action }, index) => [
    ...declarations,
    `export class C${index}Controller {\n/** @operationId case${index} */\n${action}\n}`,
  ])
  const file = path.join(folder, 'controllers.ts')
  writeFileSync(file, [head, prelude, declarations, ...parts].join('\n'))
  const tsconfig = {
    extends: '../../../../../tsconfig.json',
    compilerOptions: { strictPropertyInitialization: false },
    include: ['controllers.ts'],
  }
  writeFileSync(path.join(folder, 'tsconfig.json'), JSON.stringify(tsconfig))
  return file
}

/** A value as TypeScript. */
function sourceOf(value: any): string {
  if (typeof value === 'bigint') return `${value}n`
  if (typeof value !== 'object' || value === null) return JSON.stringify(value)
  if (value instanceof Date) return 'new Date()'
  if (value instanceof Uint8Array) return 'new Uint8Array()'
  if (value instanceof Blob) return 'new Blob([])'
  if (Array.isArray(value)) return `[${value.map(sourceOf).join(', ')}]`
  if (value.$items)
    return `(async function* () { ${value.$items.map((item: unknown) => `yield ${sourceOf(item)}`).join('; ')} })()`
  return `{ ${Object.entries(value).map(([key, part]) => `${JSON.stringify(key)}: ${sourceOf(part)}`)} }`
}

/** Each input and each body must also be a value of the type that the client declares. */
function writeCalls(folder: string, cases: RoundTrip[]): string {
  const lines = cases.map(({ input, result }, index) => {
    if (!result) return `void api.case${index}(${sourceOf(input)})`
    return `export const body${index}: BodyOf<'case${index}', ${result.status}> = ${sourceOf(result.body)}`
  })
  const head = `import { type ApiClient, createClient } from './client.js'
    type BodyOf<Name extends keyof ApiClient, Status> = Extract<Awaited<ReturnType<ApiClient[Name]>>, { status: Status }>['body']
    const api = createClient()`
  const file = path.join(folder, 'calls.ts')
  writeFileSync(file, [head, ...lines].join('\n'))
  return file
}

/**
 * Whether the only differences are a date or a bigint that has come as its own text. In `string | Date`, the server
 * reads either as the first member that fits, and in `unknown | Date` nobody can tell.
 */
function differsOnlyAsText(seen: any, wanted: any): boolean {
  if (typeof wanted !== 'object' || wanted === null) return seen === wanted
  if (typeof seen === 'string')
    return seen === ('$date' in wanted ? new Date(wanted.$date).toJSON() : wanted.$bigint)
  if (typeof seen !== 'object' || seen === null) return false
  return Object.keys({ ...seen, ...wanted }).every((key) => differsOnlyAsText(seen[key], wanted[key]))
}

async function tryCase(each: RoundTrip, name: string, transport: Transport, box: any) {
  Object.assign(box, { got: undefined, next: each.next })
  const result = JSON.parse(await transport(name, JSON.stringify(await toPlain(each.input ?? {}))))
  const seen = { got: await toPlain(box.got), result }
  const wanted = {
    got: await toPlain(each.got),
    result: await toPlain(each.result ?? { ok: true, status: 200 }),
  }
  if (isDeepStrictEqual(seen, wanted)) return { verdict: 'exact' } as const
  const story = inspect({ seen, wanted }, { depth: null, breakLength: Infinity, compact: true })
  return {
    verdict: each.mayBeAmbiguous && differsOnlyAsText(seen, wanted) ? 'ambiguous' : 'wrong',
    story,
  } as const
}

async function tryApp(t: Test, cases: RoundTrip[]): Promise<void> {
  const folder = newFolder()
  const { box, ...exported } = await import(pathToFileURL(writeControllers(folder, cases)).href)
  const app = newApp(t)
  app.get('/page', { schema: { hide: true } }, (_, reply) =>
    reply.type('text/html').send('<title>Page</title>'),
  )
  const controllers = cases.map((_, index) => exported[`C${index}Controller`])
  await app.register(phalconStyleOpenApi, {
    title: 'Round trips',
    version: '1',
    controllers,
    docs: false,
    cache: false,
  })
  await app.ready()

  const { file, warnings } = writeClient(folder, app.openapi())
  t.strictSame(warnings, [], 'every schema has a type')
  t.equal(compile([file, writeCalls(folder, cases)], 7, 'DOM'), '', 'the values fit the types of the client')

  const { transports, close } = await transportsOf(app, file, browser)
  for (const [index, each] of cases.entries()) {
    seenKinds.add(each.kind)
    for (const [where, transport] of Object.entries(transports)) {
      const { verdict, story } = await tryCase(each, `case${index}`, transport, box)
      counts[verdict]++
      const line = `${each.kind}, through ${where}: ${[each.action, ...(each.declarations ?? [])].join(' ; ')} | ${story}`
      if (verdict === 'wrong') t.fail(line, { diagnostic: false })
      else if (verdict === 'ambiguous' && where === 'fetchOf') t.comment(`ambiguous ${line}`)
    }
  }
  await close()
}

t.test(
  `${total} generated calls arrive and come back as they were (seed ${seed})`,
  { timeout: 0 },
  async (t) => {
    const random = new Random(seed)
    for (let start = 0; start < total; start += perApp) {
      const length = Math.min(perApp, total - start)
      const cases = Array.from({ length }, (_, index) => generateRoundTrip(random, start + index))
      await t.test(`from case ${start}`, { timeout: 0 }, (t) => tryApp(t, cases))
    }
    t.comment(JSON.stringify(counts))
    t.equal(counts.wrong, 0)
    t.ok(counts.ambiguous <= counts.exact / 100, 'at most 1 in 100 has a type whose members look the same')
    t.strictSame([...seenKinds], kinds)
  },
)
