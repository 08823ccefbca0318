import { pathToFileURL } from 'node:url'
import t from 'tap'

// Runs the test files that the command line names, one after the other, in this process.

t.options.autoend = false
for (const file of process.argv.slice(2)) {
  t.comment(file)
  await import(pathToFileURL(file).href)
  // The next file's set-up must not run before this one's tests have.
  await t.waitOn(Promise.resolve())
}
t.end()
