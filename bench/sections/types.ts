import assert from 'node:assert/strict'
import { execFileSync } from 'node:child_process'
import { cpSync, existsSync, mkdirSync, rmSync, symlinkSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { tsconfig } from '../build/compile.js'
import { releasedCommit, releasedPackage } from '../build/released.js'
import { root, run } from '../build/run.js'
import { compare, type Row } from '../harness/report.js'
import { inRounds } from '../harness/rounds.js'
import type { Options } from '../options.js'
import { echoSource, typeGraphs } from '../workloads/type-graphs.js'

const TYPE_COUNTS = [200, 2000]
const corpus = join(root, 'test/packages/corpus')

interface Cost {
  /** From `register` to `ready`. */
  milliseconds: number
  withDocument: number
  /** The peak resident memory, without that of the checker's process. */
  bytes: number
}

export const method =
  'Fresh processes, with one action that takes and returns the type. The time is from `register` to `ready` for ' +
  `Stripe.Event, against commit ${releasedCommit}. For 2,000 types over 200, it includes building the document.`

export async function measure({ rounds }: Options): Promise<Row[]> {
  const rows = [await againstRelease(rounds)]
  for (const [index, [title, sourceOf]] of Object.entries(typeGraphs).entries()) {
    const folders = TYPE_COUNTS.map((count) => project(`types-${index}-${count}`, root, sourceOf(count)))
    rows.push(...(await growth(`10 × ${title}, from source`, folders, rounds)))
    for (const folder of folders) writeManifest(folder)
    rows.push(...(await growth(`10 × ${title}, from a manifest`, folders, rounds)))
  }
  return rows
}

async function againstRelease(rounds: number): Promise<Row> {
  if (!existsSync(join(corpus, 'node_modules/stripe'))) run(corpus, 'npm', 'ci')
  const source = echoSource("import type Stripe from 'stripe'", 'Stripe.Event')
  const folders = [project('stripe', root, source), project('stripe-released', releasedPackage(), source)]
  for (const folder of folders) writeManifest(folder)
  const [ours, released] = await inRounds(rounds, folders, async (folder) => start(folder).milliseconds)
  return {
    measure: `Stripe.Event from a manifest, over ${releasedCommit}`,
    app: 'ours',
    target: { atMost: 0.33 },
    ...compare(ours!, released!, 'ms'),
  }
}

async function growth(title: string, folders: string[], rounds: number): Promise<Row[]> {
  const [small, large] = await inRounds(rounds, folders, async (folder) => start(folder))
  const row = (what: string, figure: keyof Cost, unit: 'ms' | 'MiB'): Row => {
    const series = (costs: Cost[]): number[] => costs.map((cost) => cost[figure])
    const figures = compare(series(large!), series(small!), unit)
    return { measure: `${title}: ${what}`, app: 'ours', target: { atMost: 12 }, ...figures }
  }
  return [row('time', 'withDocument', 'ms'), row('memory', 'bytes', 'MiB')]
}

/** A compiled project that has the copy of this package in the folder `plugin`, and that copy's Fastify. */
function project(name: string, plugin: string, source: string): string {
  const folder = join(root, 'bench/generated', name)
  rmSync(folder, { recursive: true, force: true })
  cpSync(join(root, 'bench/apps/types'), join(folder, 'src'), { recursive: true })
  writeFileSync(join(folder, 'src/things.ts'), source)
  writeFileSync(join(folder, 'package.json'), '{ "type": "module" }')
  writeFileSync(join(folder, 'tsconfig.json'), JSON.stringify(tsconfig))
  mkdirSync(join(folder, 'node_modules'))
  const packages = {
    'fastify-phalcon-openapi': plugin,
    fastify: join(plugin, 'node_modules/fastify'),
    stripe: join(corpus, 'node_modules/stripe'),
  }
  for (const [link, target] of Object.entries(packages))
    symlinkSync(target, join(folder, 'node_modules', link))
  run(folder, join(root, 'node_modules/.bin/tsc'), '--noCheck')
  return folder
}

function writeManifest(folder: string): void {
  run(folder, process.execPath, 'node_modules/fastify-phalcon-openapi/dist/lib/cli/main.js', 'build')
}

function start(cwd: string): Cost {
  rmSync(join(cwd, 'node_modules/.cache'), { recursive: true, force: true })
  const output = execFileSync(process.execPath, ['--no-warnings', 'dist/register.js'], {
    cwd,
    encoding: 'utf8',
  })
  const { statusCode, ...cost } = JSON.parse(output)
  assert.equal(statusCode, 422, 'a list is no such type')
  return cost
}
