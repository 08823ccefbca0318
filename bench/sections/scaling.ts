import { type AppName, isPeer } from '../build/build-app.js'
import { forgetTypes } from '../build/forget-types.js'
import { prepare } from '../build/prepare.js'
import { coldStart } from '../harness/cold-start.js'
import { type Cost, target } from '../harness/growth.js'
import { compare, type Row } from '../harness/report.js'
import { bytesPerRequest, cpuPerRequest, repeat } from '../harness/request-cost.js'
import { inRounds } from '../harness/rounds.js'
import { checkAnswer } from '../harness/send.js'
import { withServer } from '../harness/server.js'
import type { Options } from '../options.js'
import { validOrder } from '../workloads/fixtures.js'

/** The larger body is just under Fastify's default limit. */
const ITEM_COUNTS = [3000, 30_000]
const ITEMS_PER_SAMPLE = 300_000

export const method =
  'Each app against itself: 1,000 operations over 100, and an order of 30,000 items over one of 3,000.'

export async function measure({ apps, rounds }: Options): Promise<Row[]> {
  const rows: Row[] = []
  for (const app of new Set<AppName>([...apps.filter((each) => !isPeer(each)), 'baseline'])) {
    const starts = await inRounds(rounds, [100, 1000] as const, (size) => startCost(app, size))
    const bodies = await inRounds(rounds, ITEM_COUNTS, (itemCount) => bodyCost(app, itemCount))
    rows.push(
      { measure: '10 × operations, start time', app, target, ...growth(starts, 'milliseconds') },
      { measure: '10 × operations, RSS', app, target, ...growth(starts, 'bytes') },
      { measure: '10 × body, CPU time', app, target, ...growth(bodies, 'milliseconds') },
      { measure: '10 × body, heap allocated', app, target, ...growth(bodies, 'bytes') },
    )
  }
  return rows
}

async function startCost(app: AppName, size: 100 | 1000): Promise<Cost> {
  const build = await prepare(app, size)
  forgetTypes()
  const { milliseconds, rss } = await coldStart(build, size)
  return { milliseconds, bytes: rss }
}

async function bodyCost(app: AppName, itemCount: number): Promise<Cost> {
  const order = validOrder(itemCount)
  // Both sizes handle as many items in all, so that their code is equally warm.
  const count = ITEMS_PER_SAMPLE / itemCount
  return withServer(await prepare(app), async (server) => {
    await checkAnswer(server, order)
    const request = () => checkAnswer(server, { ...order, answer: undefined })
    await repeat(count, request)
    return {
      milliseconds: await cpuPerRequest(server, count, request),
      bytes: await bytesPerRequest(server, count, request),
    }
  })
}

function growth([small, large]: Cost[][], figure: keyof Cost): Pick<Row, 'values' | 'detail'> {
  const series = (costs: Cost[]) => costs.map((cost) => cost[figure])
  return compare(series(large!), series(small!), figure === 'bytes' ? 'MiB' : 'ms')
}
