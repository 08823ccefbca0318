import { join } from 'node:path'
import { compile } from '../build/compile.js'
import { root, run } from '../build/run.js'
import { type Cost, target } from '../harness/growth.js'
import { compare, type Row } from '../harness/report.js'
import { bytesPerRequest, cpuPerRequest, repeat } from '../harness/request-cost.js'
import { inRounds } from '../harness/rounds.js'
import { checkAnswer } from '../harness/send.js'
import { type Build, withServer } from '../harness/server.js'
import type { Options } from '../options.js'
import { type CostlyBody, costlyBodies } from '../workloads/costly-bodies.js'

const SCALES = [1, 10]
/** Both sizes handle as many bytes in all, so that their code is equally warm. */
const SCALE_PER_SAMPLE = 80

export const method =
  'Unions, recursive types and costly rules: the CPU time and the heap for one request, over those for a tenth of its bytes.'

export async function measure({ rounds }: Options): Promise<Row[]> {
  const folder = compile('costs', 'costs')
  run(folder, process.execPath, join(root, 'dist/lib/cli/main.js'), 'build')
  const build = { name: 'costs', folder, probe: join(compile('probe', 'probe'), 'dist/probe.js') }
  const rows: Row[] = []
  for (const body of costlyBodies) {
    const [small, large] = await inRounds(rounds, SCALES, (scale) => costOf(build, body, scale))
    const times = (costs: Cost[]) => costs.map(({ milliseconds }) => milliseconds)
    const sizes = (costs: Cost[]) => costs.map(({ bytes }) => bytes)
    rows.push(
      {
        measure: `${body.title}, CPU time`,
        app: 'ours',
        target,
        ...compare(times(large!), times(small!), 'ms'),
      },
      {
        measure: `${body.title}, heap`,
        app: 'ours',
        target,
        ...compare(sizes(large!), sizes(small!), 'MiB'),
      },
    )
  }
  return rows
}

function costOf(build: Build, { title, path, status, make }: CostlyBody, scale: number): Promise<Cost> {
  const exchange = { title, status, path: `/costs/${path}`, body: JSON.stringify(make(scale)) }
  const count = SCALE_PER_SAMPLE / scale
  return withServer(build, async (server) => {
    const request = () => checkAnswer(server, exchange)
    await repeat(count, request)
    return {
      milliseconds: await cpuPerRequest(server, count, request),
      bytes: await bytesPerRequest(server, count / 2, request),
    }
  })
}
