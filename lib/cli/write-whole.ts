import { existsSync, mkdirSync, realpathSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs'
import path from 'node:path'
import { CommandError } from './command-error.js'

/** Replaces a file in one step, so that an error leaves the earlier one whole. */
export function writeWhole(file: string, text: string): void {
  try {
    const earlier = statSync(file, { throwIfNoEntry: false })
    // A device or a pipe, such as /dev/stdout, must not be replaced.
    if (earlier && !earlier.isFile()) return writeFileSync(file, text)
    const target = earlier ? realpathSync(file) : file
    const draft = `${target}.${process.pid}.tmp`
    mkdirSync(path.dirname(target), { recursive: true })
    try {
      writeFileSync(draft, text, { mode: earlier?.mode })
      renameSync(draft, target)
    } finally {
      if (existsSync(draft)) rmSync(draft)
    }
  } catch (error) {
    throw new CommandError(`Cannot write ${file}: ${(error as Error).message}`)
  }
}
