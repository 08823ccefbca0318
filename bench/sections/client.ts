import assert from 'node:assert/strict'
import { execFileSync, spawnSync } from 'node:child_process'
import { existsSync, mkdirSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { generateClient } from '../../lib/client/generate-client.js'
import { prepare } from '../build/prepare.js'
import { resourcesFor } from '../build/resources.js'
import { root } from '../build/run.js'
import { compare, type Row } from '../harness/report.js'
import { type Build, HOST, withServer } from '../harness/server.js'
import type { Options } from '../options.js'
import { orderOf } from '../workloads/fixtures.js'

export const method =
  'Seconds from spawn to exit of `tsc`, for a file with 20 calls and the client of 1,000 operations. Then the CPU of a call, as a share of that of a hand-written `fetch`.'

const compilers = {
  'TypeScript 7': 'node_modules/typescript/lib/tsc.js',
  // `npm run test:client` installs it.
  'TypeScript 5': 'test/packages/client/node_modules/typescript/lib/tsc.js',
}

export async function measure({ rounds }: Options): Promise<Row[]> {
  return [...(await measureTypeCheck(rounds)), ...(await measureCalls(rounds))]
}

/** Gives the folder that has `client.ts`. */
async function writeClient(build: Build): Promise<string> {
  const document = await withServer(build, async ({ port }) => {
    const response = await fetch(`http://${HOST}:${port}/api/openapi.json`)
    return (await response.json()) as object
  })
  const folder = join(root, 'bench/generated', `client-of-${build.name}`)
  mkdirSync(folder, { recursive: true })
  const source = generateClient(document, ({ place, problem }) => assert.fail(`${place}: ${problem}`))
  writeFileSync(join(folder, 'client.ts'), source)
  return folder
}

async function measureTypeCheck(rounds: number): Promise<Row[]> {
  const folder = await writeClient(await prepare('ours', 1000))
  const resources = resourcesFor(1000).filter((_, index) => index % 20 === 0)
  const calls = resources.map(({ name, field }, index) => {
    const body = `{ name: 'Anvil', email: 'a@example.com', quantity: 3, note: null, tags: [], ${field}: true }`
    return `const made${index} = await api.create${name}({ body: ${body} })
      if (made${index}.status === 422) console.log(made${index}.body.errors)
      if (made${index}.ok) console.log(unwrap(await api.get${name}({ path: { id: made${index}.body.id } })).name)`
  })
  const head = "import { createClient, unwrap } from './client.js'\nconst api = createClient()"
  writeFileSync(join(folder, 'calls.ts'), [head, ...calls].join('\n'))
  const compilerOptions = {
    strict: true,
    module: 'nodenext',
    lib: ['es2022', 'dom'],
    types: [],
    skipLibCheck: true,
    noEmit: true,
  }
  writeFileSync(join(folder, 'empty.ts'), 'export {}')
  const [withCalls, empty] = ['calls', 'empty'].map((name) => {
    const tsconfig = join(folder, `tsconfig.${name}.json`)
    writeFileSync(tsconfig, JSON.stringify({ compilerOptions, files: [`${name}.ts`] }))
    return tsconfig
  }) as [string, string]

  const installed = Object.entries(compilers).filter(([, tsc]) => existsSync(join(root, tsc)))
  return installed.map(([name, tsc]): Row => {
    const values = Array.from({ length: rounds }, () => secondsToCheck(join(root, tsc), withCalls))
    const floor = secondsToCheck(join(root, tsc), empty)
    const detail = `${2 * resources.length} calls; an empty file takes ${floor.toFixed(2)}`
    return { measure: `Type check with ${name}`, app: 'ours', values, target: { atMost: 1 }, detail }
  })
}

function secondsToCheck(tsc: string, tsconfig: string): number {
  const start = performance.now()
  const { status, stdout } = spawnSync(process.execPath, [tsc, '-p', tsconfig], { encoding: 'utf8' })
  assert.equal(status, 0, stdout)
  return (performance.now() - start) / 1000
}

async function measureCalls(rounds: number): Promise<Row[]> {
  const build = await prepare('ours')
  const client = pathToFileURL(join(await writeClient(build), 'client.ts')).href
  const script = join(root, 'bench/harness/call-cost.ts')
  const results = await withServer(build, async ({ port }) =>
    Array.from({ length: rounds }, (): Record<string, { client: number; fetch: number }> => {
      const args = ['--import=tsx', script, client, `http://${HOST}:${port}`, JSON.stringify(orderOf(20))]
      return JSON.parse(execFileSync(process.execPath, args, { encoding: 'utf8' }))
    }),
  )
  return Object.keys(results[0]!).map((measure): Row => {
    const costsOf = (way: 'client' | 'fetch'): number[] => results.map((result) => result[measure]![way])
    return {
      measure,
      app: 'ours',
      target: { atMost: 1.1 },
      ...compare(costsOf('client'), costsOf('fetch'), 'µs CPU'),
    }
  })
}
