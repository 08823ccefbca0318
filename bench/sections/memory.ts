import { type AppName, isPeer } from '../build/build-app.js'
import { prepare } from '../build/prepare.js'
import { loadWith } from '../harness/load.js'
import { compare, type Row } from '../harness/report.js'
import { inRounds } from '../harness/rounds.js'
import { type Server, withServer } from '../harness/server.js'
import type { Options } from '../options.js'
import { workloads } from '../workloads/small-app.js'

const REQUESTS_BEFORE_RSS = 10_000
const HEAP_SAMPLES = 10

export const method =
  "Resident memory of the small app, over the baseline's. Load is the workloads in equal parts.\n" +
  `Growth is the heap after a forced collection, sampled ${HEAP_SAMPLES} times: the last sample over the first.`

export async function measure(options: Options): Promise<Row[]> {
  const rows = await residentMemory(options)
  // A million requests take long, and the target is for a start from a manifest.
  const watched = options.apps.find((app) => !isPeer(app))
  return watched ? [...rows, await heapGrowth(watched, options)] : rows
}

async function residentMemory(options: Options): Promise<Row[]> {
  const { apps, rounds } = options
  const [baseline, ...others] = await inRounds<AppName, number[]>(
    rounds,
    ['baseline', ...apps],
    async (app) =>
      withServer(await prepare(app), async (server) => {
        const started = await server.ask('rss')
        await mixedLoad(server, REQUESTS_BEFORE_RSS, options)
        return [started, await server.ask('rss')]
      }),
  )
  const moments = ['RSS after start', `RSS after ${REQUESTS_BEFORE_RSS.toLocaleString('en')} requests`]
  return moments.flatMap((title, moment) => {
    const series = (results: number[][]) => results.map((readings) => readings[moment]!)
    return apps.map((app, index) => ({
      measure: title,
      app,
      target: app === 'ours' ? { atMost: 1.15 } : undefined,
      ...compare(series(others[index]!), series(baseline!), 'MiB'),
    }))
  })
}

async function heapGrowth(app: AppName, options: Options): Promise<Row> {
  const samples: number[] = []
  await withServer(await prepare(app), async (server) => {
    while (samples.length < HEAP_SAMPLES) {
      await mixedLoad(server, options.requests / HEAP_SAMPLES, options)
      samples.push(await server.ask('liveHeap'))
    }
  })
  return {
    measure: `Growth over ${options.requests.toLocaleString('en')} requests`,
    app,
    values: [samples.at(-1)! / samples[0]!],
    // Over a million requests, this is less than a byte kept for each.
    target: { atMost: 1.05 },
    detail: `${samples.map((bytes) => (bytes / 2 ** 20).toFixed(1)).join(' ')} MiB`,
  }
}

async function mixedLoad(server: Server, requests: number, { workloads: names }: Options): Promise<void> {
  for (const name of names) await loadWith(server, workloads[name], requests / names.length)
}
