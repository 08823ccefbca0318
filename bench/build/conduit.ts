import { cpSync, mkdirSync, rmSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { tsconfig } from './compile.js'
import { root } from './run.js'

/** Packages with large declarations, none of which Conduit imports. */
const heavyPackages = [
  '@sinclair/typebox',
  'arktype',
  'bson',
  'class-validator',
  'jose',
  'luxon',
  'type-fest',
  'typebox',
  'valibot',
  'zod',
]

const FILES_PER_FOLDER = 20

/** A copy of the Conduit example in a project of its own, beside this many files that it has no use for. */
export function conduitBeside(unrelatedFiles: number): string {
  const folder = join(root, 'bench/generated', `conduit-${unrelatedFiles}`)
  rmSync(folder, { recursive: true, force: true })
  cpSync(join(root, 'examples/conduit'), join(folder, 'src'), { recursive: true })
  cpSync(join(root, 'bench/apps/conduit'), join(folder, 'src'), { recursive: true })
  writeFileSync(join(folder, 'tsconfig.json'), JSON.stringify(tsconfig, null, 2))
  for (let index = 0; index < unrelatedFiles; index++) {
    const file = join(folder, 'src/jobs', `${jobPath(index)}.ts`)
    mkdirSync(dirname(file), { recursive: true })
    writeFileSync(file, job(index))
  }
  return folder
}

function jobPath(index: number): string {
  return `group-${Math.floor(index / FILES_PER_FOLDER)}/job-${index}`
}

/** Each imports a heavy package and an earlier job. */
function job(index: number): string {
  const steps = Array.from(
    { length: 6 },
    (_, step) => `
  /** Runs step ${step} for each entry that is still open. */
  async step${step}(entries: Entry${index}[]): Promise<Entry${index}[]> {
    const open = entries.filter((entry) => entry.state === 'open' && entry.attempts < ${step + 3})
    if (open.length > this.limit) throw new RangeError(\`\${open.length} entries are too many\`)
    return open.map((entry) => ({ ...entry, attempts: entry.attempts + 1, changedAt: new Date() }))
  }`,
  )
  return `import type * as library from '${heavyPackages[index % heavyPackages.length]}'
import type * as earlier from '../${jobPath(Math.floor(index / 2))}.js'

export interface Entry${index} {
  state: 'open' | 'done'
  attempts: number
  changedAt: Date
  tool?: keyof typeof library
  origin?: keyof typeof earlier
}

export class Job${index} {
  constructor(readonly limit: number) {}
${steps.join('\n')}
}
`
}
