import { type AppName, isPeer } from '../build/build-app.js'
import { prepare } from '../build/prepare.js'
import { compare, type Row } from '../harness/report.js'
import { cpuPerRequest, repeat } from '../harness/request-cost.js'
import { inRounds } from '../harness/rounds.js'
import { checkAnswer, send } from '../harness/send.js'
import { withServer } from '../harness/server.js'
import type { Options } from '../options.js'
import type { Exchange } from '../workloads/exchange.js'
import { hostileBodies, validBody } from '../workloads/hostile-bodies.js'

const WARM_UP_REQUESTS = 5
const TIMED_REQUESTS = 10

interface Outcome {
  milliseconds: number
  statuses: number[]
}

export const method =
  "CPU time for a hostile 1 MiB body, over the same app's for a valid 1 MiB order. The target also needs a 4xx."

export async function measure({ apps, rounds }: Options): Promise<Row[]> {
  const rows: Row[] = []
  const times = (outcomes: Outcome[]) => outcomes.map(({ milliseconds }) => milliseconds)
  for (const app of new Set<AppName>([...apps.filter((each) => !isPeer(each)), 'baseline'])) {
    const [valid, ...hostile] = await inRounds(rounds, [validBody, ...hostileBodies], (body) =>
      outcomeOf(app, body),
    )
    for (const [index, outcomes] of hostile.entries()) {
      const statuses = [...new Set(outcomes.flatMap((outcome) => outcome.statuses))]
      const { values, detail } = compare(times(outcomes), times(valid!), 'ms')
      rows.push({
        measure: hostileBodies[index]!.title,
        app,
        values,
        target: { atMost: 5 },
        failed: statuses.some((status) => status < 400 || status >= 500),
        detail: `${detail}; status ${statuses.join(', ')}`,
      })
    }
  }
  return rows
}

/** Each body gets a process of its own, so that none pays for another's garbage. */
async function outcomeOf(app: AppName, body: Omit<Exchange, 'status'>): Promise<Outcome> {
  return withServer(await prepare(app), async (server) => {
    const statuses: number[] = []
    const request = async () => statuses.push((await send(server, body)).status)
    await repeat(WARM_UP_REQUESTS, request)
    const milliseconds = await cpuPerRequest(server, TIMED_REQUESTS, request)
    // Shows that the server survived, and that the body compared with is really accepted.
    await checkAnswer(server, validBody)
    return { milliseconds, statuses }
  })
}
