import { type ChildProcess, spawn } from 'node:child_process'
import { once } from 'node:events'
import { fileURLToPath } from 'node:url'
import { cleanEnv, type Outcome, withoutTap } from './project.js'

// Loading Fastify, the plugin and the compiler takes a process ten times as long as a small app's start.
// So where the process itself is not what a test is about, the runs with the same Node flags share one.

const script = fileURLToPath(new URL('./host.mjs', import.meta.url))
const hosts = new Map<string, { child: ChildProcess; queue: Promise<unknown> }>()

/** Optimising code and reading certificates cost such a process a quarter of its time, for nothing. */
export const shortLived = { flags: ['--no-opt'], env: { NODE_EXTRA_CA_CERTS: '' } }

export interface Run {
  cwd: string
  file: string
  args: string[]
}

/** The host keeps the modules that it has loaded, so an app that has changed needs a new folder. */
export function hosted(flags: string[], run: Run): Promise<Outcome> {
  const key = flags.join(' ')
  if (!hosts.has(key)) {
    const child = spawn(...withoutTap(process.execPath, [...shortLived.flags, ...flags, script]), {
      cwd: run.cwd,
      env: { ...cleanEnv, ...shortLived.env },
      stdio: ['ignore', 'ignore', 'inherit', 'ipc'],
    })
    child.unref()
    hosts.set(key, { child, queue: Promise.resolve() })
  }
  const host = hosts.get(key)!
  const outcome = host.queue.then(() => ask(host.child, run))
  host.queue = outcome.catch(() => hosts.delete(key))
  return outcome
}

async function ask(child: ChildProcess, run: Run): Promise<Outcome> {
  const gone = new AbortController()
  const abort = (): void => gone.abort(new Error(`${run.file} has ended its host`))
  child.once('disconnect', abort).send(run)
  child.channel!.ref()
  try {
    return (await once(child, 'message', { signal: gone.signal }))[0]
  } finally {
    child.off('disconnect', abort).channel?.unref()
  }
}
