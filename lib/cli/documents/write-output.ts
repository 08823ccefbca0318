import { readText } from '../../files/hash.js'
import { CommandError, UsageError } from '../command-error.js'
import { writeWhole } from '../write-whole.js'

export interface OutputFlags {
  output?: string
  check?: boolean
}

export function refuseCheckWithoutFile({ output, check }: OutputFlags): void {
  if (check && !output) throw new UsageError('--check needs the file to compare with: -o FILE.')
}

/** Prints text, writes it to a file, or compares it with that file. `what` names the text in a message. */
export function writeOutput(text: string, what: string, { output, check }: OutputFlags): void {
  if (!output) return void process.stdout.write(text)
  if (!check) return writeWhole(output, text)
  const stored = readText(output)
    ?.replace(/^\uFEFF/, '')
    .replaceAll('\r\n', '\n')
  if (stored === text) return
  const state =
    stored === undefined ? 'does not exist' : `differs from ${what} at line ${firstDifference(stored, text)}`
  throw new CommandError(`${output} ${state}. Run the command without --check to write it.`)
}

function firstDifference(stored: string, text: string): number {
  const lines = text.split('\n')
  return stored.split('\n').findIndex((line, index) => line !== lines[index]) + 1 || stored.split('\n').length
}
