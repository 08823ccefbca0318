import { type AppName, isOurs } from '../build/build-app.js'
import { prepare } from '../build/prepare.js'
import { canPin, fromLoadCore, onServerCore } from '../harness/cores.js'
import { CONNECTIONS, PIPELINE } from '../harness/load.js'
import { type Race, race } from '../harness/race.js'
import { compare, type Row } from '../harness/report.js'
import { median } from '../harness/rounds.js'
import { type Build, type Server, withServer } from '../harness/server.js'
import type { Options } from '../options.js'
import type { Exchange } from '../workloads/exchange.js'
import { workloads } from '../workloads/small-app.js'

export const method =
  `Requests a second, over the baseline's unless the row names another. Both servers run at once, ${canPin ? 'on one core' : 'NOT PINNED to a core'}, ` +
  `each with ${CONNECTIONS} connections of ${PIPELINE} pipelined requests.\n` +
  'Trust a row when the servers are close to 100% busy and the client is not; otherwise read the CPU time.'

type Pair = [app: AppName, rival: AppName]

export async function measure(options: Options): Promise<Row[]> {
  // Once started, the two are the same code.
  const apps = options.apps.filter((app) => app !== 'source' || !options.apps.includes('ours'))
  const exchanges = options.workloads.map((name) => workloads[name])
  const ours = apps.find(isOurs)
  // The fastest peer meets the plugin itself, since a ratio of two ratios would have twice the noise.
  const pairs = apps.map((app): Pair => (app === 'typia' && ours ? [ours, app] : [app, 'baseline']))
  const rows: Row[] = []
  for (const pair of pairs) {
    const builds = [await prepare(pair[0]), await prepare(pair[1])]
    const rounds: Race[][] = []
    for (let round = 0; round < options.rounds; round++) {
      rounds.push(await fromLoadCore(() => runRound(builds, round % 2 === 1, exchanges, options)))
    }
    rows.push(
      ...exchanges.map((exchange, index) =>
        toRow(
          pair,
          exchange,
          rounds.map((races) => races[index]!),
        ),
      ),
    )
  }
  return rows
}

function runRound(
  builds: Build[],
  swapped: boolean,
  exchanges: Exchange[],
  options: Options,
): Promise<Race[]> {
  const [first, second] = swapped ? builds.toReversed() : builds
  async function raceAll(servers: Server[]): Promise<Race[]> {
    const races: Race[] = []
    for (const exchange of exchanges) {
      await race(servers, exchange, options.warmup)
      races.push(await race(servers, exchange, options.seconds))
    }
    return races
  }
  return withServer(
    first!,
    (a) => withServer(second!, (b) => raceAll(swapped ? [b, a] : [a, b]), onServerCore),
    onServerCore,
  )
}

function targetOf(rival: AppName, exchange: Exchange): Row['target'] {
  if (rival === 'typia') return exchange === workloads.post ? { atLeast: 1 } : undefined
  return { atLeast: exchange.status < 400 ? 1 : 0.95 }
}

function toRow([app, rival]: Pair, exchange: Exchange, races: Race[]): Row {
  const series = (figure: 'rates' | 'cpuPerRequest', server: number) =>
    races.map((each) => each[figure][server]!)
  const percent = (figure: 'serversBusy' | 'clientBusy') =>
    Math.round(100 * median(races.map((each) => each[figure])))
  const rate = compare(series('rates', 0), series('rates', 1), 'req/s')
  const cpu = compare(series('cpuPerRequest', 0), series('cpuPerRequest', 1), 'µs CPU')
  return {
    measure: rival === 'baseline' ? exchange.title : `${exchange.title}, against ${rival}`,
    app,
    values: rate.values,
    target: targetOf(rival, exchange),
    detail: `${rate.detail}; ${cpu.detail}; servers ${percent('serversBusy')}%, client ${percent('clientBusy')}%`,
  }
}
