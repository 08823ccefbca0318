import { parseArgs } from 'node:util'
import { type AppName, appNames } from './build/build-app.js'
import { type WorkloadName, workloads } from './workloads/small-app.js'

const sectionNames = [
  'throughput',
  'startup',
  'restarts',
  'memory',
  'scaling',
  'hostile',
  'costs',
  'types',
  'upload',
  'streams',
  'models',
  'diff',
  'client',
] as const
const workloadNames = Object.keys(workloads) as WorkloadName[]

export interface Options {
  sections: (typeof sectionNames)[number][]
  apps: AppName[]
  workloads: WorkloadName[]
  rounds: number
  seconds: number
  warmup: number
  requests: number
}

const flags = {
  apps: { type: 'string', default: 'ours,source,typia,nest,tsoa' },
  workload: { type: 'string', default: workloadNames.join() },
  rounds: { type: 'string', default: '4' },
  seconds: { type: 'string', default: '3' },
  warmup: { type: 'string', default: '4' },
  requests: { type: 'string', default: '1000000' },
  help: { type: 'boolean' },
} as const

export const usage = `Usage: npm run bench -- [${sectionNames.join('|')} ...] [flags]

  --apps      What to compare with the baseline (${flags.apps.default}). "ours" starts from a manifest and
              "source" without one. "baseline" runs it against itself, which shows the noise.
              With "typia", throughput also races "ours" against it.
  --workload  The requests of throughput and memory (${flags.workload.default})
  --rounds    Rounds of fresh processes; an even number balances the start order (${flags.rounds.default})
  --seconds   Timed load for each workload in a round of throughput (${flags.seconds.default})
  --warmup    Seconds of untimed load before that (${flags.warmup.default})
  --requests  Requests over which the heap must stay flat (${flags.requests.default})`

/** Returns nothing for `--help`. */
export function parseOptions(args: string[]): Options | undefined {
  const { values, positionals } = parseArgs({ args, options: flags, allowPositionals: true })
  if (values.help) return undefined
  return {
    sections: positionals.length > 0 ? choose('section', positionals, sectionNames) : [...sectionNames],
    apps: choose('app', values.apps.split(','), appNames),
    workloads: choose('workload', values.workload.split(','), workloadNames),
    rounds: Math.ceil(positive('rounds', values.rounds)),
    seconds: positive('seconds', values.seconds),
    warmup: positive('warmup', values.warmup),
    requests: positive('requests', values.requests),
  }
}

/** The result keeps the order of `known`. */
function choose<Name extends string>(kind: string, given: string[], known: readonly Name[]): Name[] {
  const unknown = given.find((name) => !known.includes(name as Name))
  if (unknown !== undefined) throw new Error(`Unknown ${kind} "${unknown}". Choose from: ${known.join(', ')}`)
  return known.filter((name) => given.includes(name))
}

function positive(flag: string, text: string): number {
  const value = Number(text)
  if (Number.isFinite(value) && value > 0) return value
  throw new Error(`--${flag} must be a positive number, not "${text}"`)
}
