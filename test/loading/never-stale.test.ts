import { mkdtempSync, readFileSync, realpathSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import path from 'node:path'
import { isDeepStrictEqual } from 'node:util'
import t from 'tap'
import { build } from '../../lib/cli/build.js'
import { changedSource } from '../../lib/loading/changed-source.js'
import { RestartCache } from '../../lib/loading/restart-cache.js'
import { SourceReader, type Wanted } from '../../lib/loading/source-reader.js'
import type { Manifest } from '../../lib/manifest/manifest.js'
import { manifestName, readManifest, type StoredManifest } from '../../lib/manifest/stored-manifest.js'
import { Random } from '../truth/random.js'
import { classesReadBy } from './classes-read-by.js'
import { EditedProject } from './edited-project.js'
import { readWhole } from './read-whole.js'

// For a long run: EDITS=1000 EDITS_SEED=2 node --import=tsx test/loading/never-stale.test.ts
const total = Number(process.env.EDITS ?? 16)
const seed = Number(process.env.EDITS_SEED ?? 1)

t.setTimeout(Math.max(600_000, total * 5000))
const home = realpathSync(mkdtempSync(path.join(tmpdir(), 'phalcon-edits-')))
t.teardown(() => rmSync(home, { recursive: true }))
const random = new Random(seed)
const project = new EditedProject(home, random)

const wanted = (name: string, file: string): Wanted => ({
  name,
  key: name,
  file: project.path(file),
  line: () => 0,
})
const controllers = (): Wanted[] =>
  project.controllers.map((index) => wanted(`Thing${index}Controller`, `src/controller-${index}.ts`))
const dtos = [wanted('Right', 'src/base.ts')]

/** A manifest holds the warnings too, and the routes and the document are made of it alone. */
async function start(cache: RestartCache | undefined): Promise<SourceReader> {
  const reader = new SourceReader(home, project.tsconfig, { cache })
  try {
    await reader.reflect(controllers(), 'controller')
    await reader.reflect(dtos, 'dto')
    return reader
  } finally {
    reader.stop()
  }
}

/** Nothing, where the command refuses a broken project. */
async function built(): Promise<StoredManifest | undefined> {
  try {
    await build({ project: project.tsconfig })
  } catch (error) {
    if ((error as Error).constructor.name === 'CommandError') return undefined
    throw error
  }
  return readManifest(readFileSync(project.path(manifestName), 'utf8'), '', '')
}

/**
 * The controllers, and the types that they lead to. The order of the program's files may change that of fields and of a
 * union's members, which a stored manifest is free to keep.
 */
function meaningOf({ controllers, types }: Manifest): unknown {
  const texts = new Set([JSON.stringify(controllers)])
  const used: Manifest['types'] = {}
  for (const text of texts) {
    for (const id of Object.keys(types).filter((each) => text.includes(`"id":${JSON.stringify(each)}`))) {
      used[id] = types[id]!
      texts.add(JSON.stringify(types[id]))
    }
  }
  const byText = (a: unknown, b: unknown): number => JSON.stringify(a).localeCompare(JSON.stringify(b))
  return JSON.parse(JSON.stringify({ controllers, used }), (_, value) =>
    Array.isArray(value) ? value.sort(byText) : value,
  )
}

/** A file that has just changed is known by its content, and an older one by its stamp. Both ways must be tried. */
async function atSomeLaterTime<Result>(work: () => Promise<Result>): Promise<Result> {
  const { now } = Date
  if (random.chance(0.5)) Date.now = () => now() + 60_000
  try {
    return await work()
  } finally {
    Date.now = now
  }
}

t.test(`no restart and no manifest is stale after any of ${total} edits (seed ${seed})`, async (t) => {
  t.capture(console, 'log')
  t.capture(console, 'error')
  const counts = { changedTypes: 0, classes: 0, classesRead: 0, manifestsServed: 0, manifestsRefused: 0 }
  const restart = (): Promise<SourceReader> =>
    atSomeLaterTime(() => start(RestartCache.open(home, project.tsconfig)))
  let reader = await restart()
  let stored = await built()

  for (let step = 1; step <= total && t.passing(); step++) {
    const label = `edit ${step}, ${project.edit()}`
    const earlier = reader
    const read = await classesReadBy(async () => (reader = await restart()))
    const { manifest } = await start(undefined)
    const whole = await readWhole(project.tsconfig, [
      ...controllers().map((each): [Wanted, 'controller'] => [each, 'controller']),
      [dtos[0]!, 'dto'],
    ])
    const asText = (each: Manifest): string => JSON.stringify(each, undefined, 1)
    t.equal(asText(reader.manifest), asText(manifest), `${label}: a restart gives what a full read does`)
    t.equal(asText(manifest), asText(whole.manifest), `${label}: so does a program with all files`)
    t.strictSame(whole.graphFiles, whole.programFiles, `${label}: the import graph has that program's files`)

    const hasChanged = !isDeepStrictEqual(meaningOf(earlier.manifest), meaningOf(manifest))
    if (hasChanged && !label.endsWith('order of the controllers')) {
      t.notOk(earlier.isCurrent(), `${label}: a running process sees it`)
      counts.changedTypes++
    }
    counts.classes += controllers().length + dtos.length
    counts.classesRead += read.length

    const isServed = stored && !changedSource(stored, home)
    if (stored) counts[isServed ? 'manifestsServed' : 'manifestsRefused']++
    const rebuilt = await built()
    if (isServed)
      t.strictSame(meaningOf(stored!), rebuilt && meaningOf(rebuilt), `${label}: the manifest is still right`)
    else if (rebuilt) t.equal(changedSource(rebuilt, home), undefined, `${label}: a new manifest is served`)
    if (!isServed && rebuilt) stored = rebuilt
  }
  t.ok(counts.changedTypes > 0 && counts.classesRead < counts.classes, JSON.stringify(counts))
})
