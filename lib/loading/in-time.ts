import { StartUpStalled } from '../diagnostics/errors.js'
import { pendingImports } from './import-file.js'
import { timeSpent } from './stopwatch.js'

/** In milliseconds. */
interface Times {
  all: number
  reading: number
  importing: number
}

/** A process that does next to nothing for so many milliseconds is waiting, and not merely slow. */
const idleTime = 1000

/**
 * Fails with the cause just before Fastify's `pluginTimeout` would, whose error blames a forgotten callback.
 * Without a timeout, it fails when the process has nothing left to wait for.
 */
export async function inTime<Result>(work: () => Promise<Result>, timeout = 0): Promise<Result> {
  const start = timesNow()
  const limit = timeout - Math.min(250, timeout / 2)
  let usage: NodeJS.CpuUsage | undefined
  let giveUp!: () => void
  const deadline = new Promise<never>((_resolve, reject) => {
    giveUp = () => reject(timeout > 0 ? timedOut(timeout, timesSince(start), wasBusySince(usage)) : stalled())
  })
  const timers = timeout > 0 ? [setTimeout(giveUp, limit)] : []
  if (limit > idleTime) timers.push(setTimeout(() => (usage = process.cpuUsage()), limit - idleTime))
  if (timeout <= 0) process.once('beforeExit', giveUp)
  try {
    return await Promise.race([work(), deadline])
  } finally {
    timers.forEach(clearTimeout)
    process.off('beforeExit', giveUp)
  }
}

function timesNow(): Times {
  return { all: performance.now(), reading: timeSpent.reading.total, importing: timeSpent.importing.total }
}

function timesSince(start: Times): Times {
  const now = timesNow()
  return {
    all: now.all - start.all,
    reading: now.reading - start.reading,
    importing: now.importing - start.importing,
  }
}

function wasBusySince(earlier: NodeJS.CpuUsage | undefined): boolean {
  if (!earlier) return false
  const { user, system } = process.cpuUsage(earlier)
  return (user + system) / 1000 > idleTime / 20
}

function stalled(): Error {
  return new StartUpStalled(
    pendingImports.size > 0 ? endlessImport() : 'it waits for something that never ends.',
  )
}

function endlessImport(): string {
  const files = [...pendingImports].slice(0, 3).join(', ')
  return `the import of ${files} does not end. If it imports the file that awaits \`register\`, move what it needs to a file of its own.`
}

function timedOut(timeout: number, times: Times, wasBusy: boolean): Error {
  const { all, reading, importing } = times
  const rest = Math.max(0, all - reading - importing)
  const account = `${Math.round(reading)} ms went to reading the types, ${Math.round(importing)} ms to importing the app's modules, and ${Math.round(rest)} ms to the rest.`
  const raise = `\`Fastify({ pluginTimeout: ${Math.max(60_000, timeout * 2)} })\``
  const tooLong = `takes longer than Fastify's ${timeout} ms for a plugin. ${account} Allow more with ${raise}`

  if (importing < Math.max(reading, rest)) {
    const cause = reading > rest ? 'reading the types' : 'start-up'
    return new StartUpStalled(`${cause} ${tooLong}, or start from the manifest of \`phalcon-openapi build\`.`)
  }
  if (wasBusy || pendingImports.size === 0)
    return new StartUpStalled(`importing the app's modules ${tooLong}.`)
  return new StartUpStalled(
    `${endlessImport()} ${account} If it is only slow, allow more time with ${raise}.`,
  )
}
