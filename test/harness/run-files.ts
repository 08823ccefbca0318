import path from 'node:path'
import { setTimeout } from 'node:timers/promises'
import { pathToFileURL } from 'node:url'
import t from 'tap'

// Runs the test files that the command line names, one after the other, in this process.

// Given a teardown, tap ends the run as soon as it is idle, which it is while the next file sets up.
const teardowns: (() => unknown)[] = []
t.teardown = t.after = (teardown) => void teardowns.unshift(teardown)

const files = process.argv.slice(2)
// tap names a test's folder after the whole command line, which would be too long for a file name.
t.testdirName = path.resolve('.tap/fixtures', files[0]!.replaceAll(/\W/g, '-'))

for (const file of files) {
  t.comment(file)
  await import(pathToFileURL(file).href)
  // The next file's set-up must not run before this one's tests have.
  while (!t.idle) await setTimeout(5)
  for (const teardown of teardowns.splice(0)) await teardown()
}
t.end()
