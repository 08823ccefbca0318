import { execFileSync, spawnSync } from 'node:child_process'

const pid = String(process.pid)

function allowedCores(): number[] {
  const { status, stdout } = spawnSync('taskset', ['-cp', pid], { encoding: 'utf8' })
  if (status !== 0) return []
  // The line ends in a list such as "0-3,8".
  const ranges = stdout.trim().split(' ').at(-1)!.split(',')
  return ranges.flatMap((range) => {
    const [first = 0, last = first] = range.split('-').map(Number)
    return Array.from({ length: last - first + 1 }, (_, offset) => first + offset)
  })
}

const cores = allowedCores()

export const canPin = cores.length >= 2

/** Put before a command, to run it on the servers' core. */
export const onServerCore: string[] = canPin ? ['taskset', '-c', String(cores[0])] : []

/** Keeps this process, which makes the load, off the servers' core while `work` runs. */
export async function fromLoadCore<T>(work: () => Promise<T>): Promise<T> {
  if (!canPin) return work()
  execFileSync('taskset', ['-acp', String(cores.at(-1)), pid])
  try {
    return await work()
  } finally {
    execFileSync('taskset', ['-acp', cores.join(), pid])
  }
}
