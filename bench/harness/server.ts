import { type ChildProcess, spawn } from 'node:child_process'
import { once } from 'node:events'
import { createInterface } from 'node:readline'
import { pathToFileURL } from 'node:url'
import type { ProbeCommand } from '../apps/probe/probe.js'
import { users } from '../workloads/fixtures.js'

export const HOST = '127.0.0.1'

/** The longest that a server may keep the harness waiting, for anything. */
export const PATIENCE_MS = 60_000

export interface Build {
  name: string
  folder: string
  probe: string
  /** What Node is given to start it, if that is not `dist/server.js`. */
  entry?: string[]
}

export interface Server {
  name: string
  port: number
  ask(command: ProbeCommand): Promise<number>
}

/** Runs `work` against a fresh process, and ends that process whatever happens. */
export async function withServer<T>(
  { name, folder, probe, entry = ['dist/server.js'] }: Build,
  work: (server: Server) => Promise<T>,
  launcher: string[] = [],
): Promise<T> {
  const node = [process.execPath, '--expose-gc', `--import=${pathToFileURL(probe)}`, ...entry]
  const [command, ...args] = [...launcher, ...node]
  const child = spawn(command!, args, {
    cwd: folder,
    env: { ...process.env, NODE_ENV: 'production', PORT: '0', USERS: JSON.stringify(users) },
    stdio: ['ignore', 'pipe', 'inherit', 'ipc'],
  })
  const exited = once(child, 'exit')
  try {
    return await work({ name, port: await portOf(child, name), ask: (question) => ask(child, question) })
  } finally {
    child.kill('SIGKILL')
    await exited
  }
}

/** Each app takes a free port and prints its address, so load cannot reach a server that is not ours. */
async function portOf(child: ChildProcess, name: string): Promise<number> {
  for await (const line of createInterface({
    input: child.stdout!,
    signal: AbortSignal.timeout(PATIENCE_MS),
  })) {
    const start = line.indexOf(`http://${HOST}:`)
    if (start !== -1) return Number(new URL(line.slice(start)).port)
  }
  throw new Error(`${name} did not start`)
}

async function ask(child: ChildProcess, command: ProbeCommand): Promise<number> {
  child.send(command)
  const [answer] = await once(child, 'message', { signal: AbortSignal.timeout(PATIENCE_MS) })
  return answer
}
