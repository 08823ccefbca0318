import assert from 'node:assert/strict'
import { execFileSync } from 'node:child_process'
import { compile } from '../build/compile.js'
import { controllerSources } from '../build/controller-sources.js'
import { forgetTypes } from '../build/forget-types.js'
import { resourcesFor } from '../build/resources.js'
import { compare, type Row } from '../harness/report.js'
import type { Options } from '../options.js'

export const method =
  'Time from `register` to `ready` in a fresh process under tsx, with no manifest. Each pair must give one document.'

const apps = {
  'Small Drizzle app': () => compile('restart-small', 'restart'),
  '1,000 operations': () => compile('restart-1000', 'restart', controllerSources(resourcesFor(1000))),
}

export async function measure({ rounds }: Options): Promise<Row[]> {
  return Object.entries(apps).flatMap(([name, build]): Row[] => {
    const folder = build()
    // This also fills the cache of tsx.
    const { document } = register(folder, '--no-cache')
    const time = (...flags: string[]): number => {
      const start = register(folder, ...flags)
      assert.deepEqual(start.document, document)
      return start.milliseconds
    }
    const samples = Array.from({ length: rounds }, () => {
      forgetTypes()
      return { first: time(), second: time(), uncached: time('--no-cache') }
    })
    const series = (start: keyof (typeof samples)[0]): number[] => samples.map((each) => each[start])
    return [
      {
        measure: `${name}, second start over first`,
        app: 'source',
        target: { atMost: 0.3 },
        ...compare(series('second'), series('first'), 'ms'),
      },
      {
        measure: `${name}, first start over \`cache: false\``,
        app: 'source',
        ...compare(series('first'), series('uncached'), 'ms'),
      },
    ]
  })
}

function register(cwd: string, ...flags: string[]): { milliseconds: number; document: unknown } {
  const args = ['--import=tsx', 'src/register.ts', ...flags]
  return JSON.parse(execFileSync(process.execPath, args, { cwd, encoding: 'utf8', maxBuffer: 2 ** 26 }))
}
