import path from 'node:path'
import { setTimeout } from 'node:timers/promises'
import t from 'tap'

/** Runs test files one after the other, in this process. `load` imports one of them. */
export async function runInTurn(files: string[], load: (file: string) => Promise<unknown>): Promise<void> {
  // Given a teardown, tap ends the run as soon as it is idle, which it is while the next file sets up.
  const teardowns: (() => unknown)[] = []
  const keep = (teardown: () => unknown) => void teardowns.unshift(teardown)
  // In CommonJS, tap has only getters for them.
  for (const name of ['teardown', 'after']) Object.defineProperty(t, name, { value: keep, writable: true })

  // tap names a test's folder after the whole command line, which would be too long for a file name.
  t.testdirName = path.resolve('.tap/fixtures', files[0]!.replaceAll(/\W/g, '-'))

  for (const file of files) {
    t.comment(file)
    await load(file)
    // The next file's set-up must not run before this one's tests have.
    while (!t.idle) await setTimeout(5)
    for (const teardown of teardowns.splice(0)) await teardown()
  }
  t.end()
}
