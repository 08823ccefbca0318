#!/usr/bin/env node
import { UsageError } from './command-error.js'
import { runCommand } from './run-command.js'

/** The app may hold a database connection open, so the process does not wait to run out of work. */
function exit(code: number): void {
  process.exitCode = code
  process.stdout.write('', () => process.stderr.write('', () => process.exit(code)))
}

function fail(error: unknown): void {
  console.error(`phalcon-openapi: ${error instanceof Error ? error.message : String(error)}`)
  if (error instanceof UsageError)
    console.error('Run `phalcon-openapi --help` for the commands and their options.')
  exit(error instanceof UsageError ? 2 : 1)
}

// A reader such as `head` may leave early.
process.stdout.on('error', (error: NodeJS.ErrnoException) =>
  process.exit(error.code === 'EPIPE' ? process.exitCode : 1),
)
process.on('uncaughtException', fail)
process.once('beforeExit', () => {
  // The plugin listens to this event too, and can name the import that is stuck. Waiting a turn lets it speak first.
  setImmediate(() => {
    if (process.exitCode === undefined) fail('The app waits for something that never happens.')
  })
})

runCommand(process.argv.slice(2)).then(() => exit(0), fail)
