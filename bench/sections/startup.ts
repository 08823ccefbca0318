import { type AppName, isPeer, type Size } from '../build/build-app.js'
import { forgetTypes } from '../build/forget-types.js'
import { prepare } from '../build/prepare.js'
import { coldStart } from '../harness/cold-start.js'
import { compare, type Row } from '../harness/report.js'
import { inRounds } from '../harness/rounds.js'
import type { Options } from '../options.js'

export const method =
  "Time from spawn to the first answered POST, over the baseline's. One process at a time, on all cores, with an empty restart cache."

export async function measure({ apps, rounds }: Options): Promise<Row[]> {
  // A small start is quick and noisy, so it gets more rounds.
  const small = await startTimes(apps, 'small', rounds * 2)
  const large = await startTimes(
    apps.filter((app) => !isPeer(app)),
    1000,
    rounds,
  )
  return [...small.map(smallRow), ...large.map(largeRow)]
}

interface StartTimes {
  app: AppName
  times: number[]
  baseline: number[]
}

async function startTimes(apps: AppName[], size: Size, rounds: number): Promise<StartTimes[]> {
  if (apps.length === 0) return []
  const [baseline, ...others] = await inRounds<AppName, number>(
    rounds,
    ['baseline', ...apps],
    async (app) => {
      const build = await prepare(app, size)
      forgetTypes()
      return (await coldStart(build, size)).milliseconds
    },
  )
  return apps.map((app, index) => ({ app, times: others[index]!, baseline: baseline! }))
}

function smallRow({ app, times, baseline }: StartTimes): Row {
  const row = { app, ...compare(times, baseline, 'ms') }
  if (app !== 'source') return { ...row, measure: 'Small app', target: { atMost: 1.15 } }
  const values = times.map((time, round) => (time - baseline[round]!) / 1000)
  return { ...row, measure: 'Small app, seconds more', values, target: { atMost: 0.6 } }
}

function largeRow({ app, times, baseline }: StartTimes): Row {
  const target = { atMost: app === 'source' ? 1.5 : 0.45 }
  return { measure: '1,000 operations', app, target, ...compare(times, baseline, 'ms') }
}
