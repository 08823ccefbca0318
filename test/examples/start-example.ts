import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import type { Test } from 'tap'

export interface RunningExample {
  /** The docs address that it printed. */
  docs: string
  origin: string
  stop(): Promise<void>
}

/** Runs an npm script on a free port of the loopback address, until `stop` or the end of the test. */
export async function startExample(t: Test, script: string, env: object): Promise<RunningExample> {
  // npm does not pass a signal on to its grandchildren, so they get a process group of their own.
  const child = spawn('npm', ['run', script], {
    cwd: new URL('../..', import.meta.url),
    env: { ...process.env, NODE_OPTIONS: '', PORT: '0', ...env },
    stdio: ['ignore', 'pipe', 'pipe'],
    detached: true,
  })
  let isRunning = true
  const closed = once(child, 'close').then(() => {
    isRunning = false
    process.off('exit', kill)
  })
  const kill = () => isRunning && process.kill(-child.pid!)
  const stop = () => (kill(), closed)
  t.teardown(stop)
  process.once('exit', kill)

  let output = ''
  const docs = await new Promise<string>((resolve, reject) => {
    child.stderr.on('data', (text) => (output += text))
    child.stdout.on('data', (text) => {
      const address = /http:\S+\/docs(?=\n)/.exec((output += text))
      if (address) resolve(address[0])
    })
    closed.then(() => reject(new Error(`npm run ${script} ended:\n${output}`)), reject)
  })
  return { docs, origin: new URL(docs).origin, stop }
}

const folders: string[] = []
process.once('exit', () => folders.forEach((folder) => rmSync(folder, { recursive: true, force: true })))

/** The path of a database file that does not exist yet. Its folder goes when the process ends. */
export function newDatabaseFile(): string {
  const folder = mkdtempSync(join(tmpdir(), 'example shop #'))
  folders.push(folder)
  return join(folder, 'shop.db')
}

export function startShop(t: Test, databaseFile = newDatabaseFile()): Promise<RunningExample> {
  return startExample(t, 'start', { DATABASE_FILE: databaseFile })
}
