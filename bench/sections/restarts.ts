import assert from 'node:assert/strict'
import { execFileSync } from 'node:child_process'
import { readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { compile } from '../build/compile.js'
import { conduitBeside } from '../build/conduit.js'
import { controllerSources } from '../build/controller-sources.js'
import { forgetTypes } from '../build/forget-types.js'
import { prepare } from '../build/prepare.js'
import { resourcesFor } from '../build/resources.js'
import { coldStart, timeToAnswer } from '../harness/cold-start.js'
import { compare, type Row } from '../harness/report.js'
import { inRounds } from '../harness/rounds.js'
import type { Build } from '../harness/server.js'
import type { Options } from '../options.js'

export const method =
  'Fresh processes under tsx, with no manifest. "To answer" is the time from spawn to the first answer. ' +
  '"Registering" is the time from `register` to `ready`, and each such start of an app must give one document.'

const underTsx = ['--import=tsx', 'src/server.ts']
const unrelatedFiles = 2000

export async function measure({ rounds }: Options): Promise<Row[]> {
  const largeRepository = conduitBeside(unrelatedFiles)
  const largeApp = compile('restart-1000', 'restart', controllerSources(resourcesFor(1000)))
  return [
    ...(await againstBaseline(rounds)),
    await besideOtherFiles(largeRepository, rounds),
    ...registering('Small Drizzle app', compile('restart-small', 'restart'), rounds),
    ...registering('1,000 operations', largeApp, rounds),
    ...registering('Conduit beside 2,000 files', largeRepository, rounds),
  ]
}

let edits = 0

/** Gives the number that `pattern` finds a value that it has never had, so that no cache can know the file. */
function edit({ folder }: Build, pattern: RegExp): void {
  const file = join(folder, 'src', `${resourcesFor(1000).at(-1)!.file}.ts`)
  const text = readFileSync(file, 'utf8')
  assert.match(text, pattern)
  writeFileSync(file, text.replace(pattern, String(Date.now() + edits++)))
}

async function againstBaseline(rounds: number): Promise<Row[]> {
  const theirs = { ...(await prepare('baseline', 1000)), entry: underTsx }
  const ours = { ...(await prepare('source', 1000)), entry: underTsx }
  const originals = [theirs, ours].map(({ folder }) => {
    const file = join(folder, 'src', `${resourcesFor(1000).at(-1)!.file}.ts`)
    return { file, text: readFileSync(file, 'utf8') }
  })
  const starts: [Build, () => void][] = [
    [theirs, () => edit(theirs, /(?<=maximum: )\d+/)],
    [ours, () => edit(ours, /(?<=@Max\()\d+/)],
    [ours, () => edit(ours, /(?<=rows\.size >= )[\d_]+/)],
    [ours, forgetTypes],
  ]
  // This fills the cache of tsx, and the restart cache.
  for (const build of [theirs, ours]) await coldStart(build, 1000)
  const [baseline, afterDto, afterService, first] = await inRounds(
    rounds,
    starts,
    async ([build, before]) => {
      before()
      return (await coldStart(build, 1000)).milliseconds
    },
  )
  // Other sections run the compiled code, which must not be older than its sources.
  for (const { file, text } of originals) {
    writeFileSync(file, text)
    const compiled = file.replace(/src(.[\w-]+)\.ts$/, 'dist$1.js')
    writeFileSync(compiled, readFileSync(compiled))
  }
  const row = (when: string, times: number[], atMost: number): Row => ({
    measure: `1,000 operations to answer, ${when}, over the baseline`,
    app: 'source',
    target: { atMost },
    ...compare(times, baseline!, 'ms'),
  })
  return [
    row('after an edit to a DTO', afterDto!, 1),
    row('after an edit to a service', afterService!, 1),
    row('with an empty cache', first!, 1.5),
  ]
}

async function besideOtherFiles(largeRepository: string, rounds: number): Promise<Row> {
  const { probe } = await prepare('baseline')
  const builds = [conduitBeside(0), largeRepository].map((folder) => ({
    name: 'Conduit',
    folder,
    probe,
    entry: underTsx,
  }))
  const firstStart = async (build: Build): Promise<number> => {
    forgetTypes()
    return (await timeToAnswer(build, { title: 'tags', path: '/tags', status: 200 })).milliseconds
  }
  // This fills the cache of tsx.
  for (const build of builds) await firstStart(build)
  const [alone, beside] = await inRounds(rounds, builds, firstStart)
  return {
    measure: 'Conduit to answer, first start beside 2,000 files over alone',
    app: 'source',
    target: { atMost: 1.2 },
    ...compare(beside!, alone!, 'ms'),
  }
}

function registering(name: string, folder: string, rounds: number): Row[] {
  const editTest = (): void =>
    writeFileSync(join(folder, 'src/unrelated.test.ts'), `export const edits = ${edits++}\n`)
  editTest()
  // This also fills the cache of tsx.
  const { document } = register(folder, '--no-cache')
  const time = (...flags: string[]): number => {
    const start = register(folder, ...flags)
    assert.deepEqual(start.document, document)
    return start.milliseconds
  }
  const samples = Array.from({ length: rounds }, () => {
    forgetTypes()
    const first = time()
    const uncached = time('--no-cache')
    const unchanged = time()
    editTest()
    return { first, uncached, unchanged, edited: time() }
  })
  type Start = keyof (typeof samples)[0]
  const series = (start: Start): number[] => samples.map((each) => each[start])
  const row = (what: string, start: Start, reference: Start, atMost: number): Row => ({
    measure: `${name}, registering: ${what}`,
    app: 'source',
    target: { atMost },
    ...compare(series(start), series(reference), 'ms'),
  })
  return [
    row('unchanged over first', 'unchanged', 'first', 0.3),
    row('unrelated edit over unchanged', 'edited', 'unchanged', 1.1),
    row('first over `cache: false`', 'first', 'uncached', 1.1),
  ]
}

function register(cwd: string, ...flags: string[]): { milliseconds: number; document: unknown } {
  const args = ['--import=tsx', 'src/register.ts', ...flags]
  return JSON.parse(execFileSync(process.execPath, args, { cwd, encoding: 'utf8', maxBuffer: 2 ** 26 }))
}
