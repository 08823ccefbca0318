import { fork } from 'node:child_process'
import type { Test } from 'tap'

export interface StartUp {
  /** Where the app listens, if it started. */
  url?: string
  error?: { code?: string; message: string }
  /** The codes of its warnings. */
  warnings: string[]
  /** Unlike the time on the clock, this hardly grows on a busy machine. */
  cpuSeconds: number
  mebibytes: number
}

/** Starts the app of `controllers/NAME.ts`, which ends with the test. */
export function startCorpusApp(t: Test, name: string): Promise<StartUp> {
  const child = fork(new URL('serve.ts', import.meta.url), [name], {
    execArgv: ['--import=tsx', '--max-old-space-size=1024'],
    timeout: 300_000,
  })
  t.teardown(() => void child.kill())
  return new Promise((resolve, reject) => {
    child.once('message', (message) => resolve(message as StartUp))
    child.once('exit', (code, signal) => reject(new Error(`The app of ${name} ended with ${signal ?? code}`)))
  })
}
