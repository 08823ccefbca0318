import { stringify } from 'yaml'
import { readText } from '../files/hash.js'
import { documentOfApp } from './document-of-app.js'
import { CommandError, UsageError } from './command-error.js'
import { writeWhole } from './write-whole.js'

export async function exportDocument(
  module: string,
  {
    output,
    check,
    audience,
    format = /\.ya?ml$/i.test(output ?? '') ? 'yaml' : 'json',
  }: { output?: string; check?: boolean; audience?: string; format?: string },
): Promise<void> {
  if (format !== 'json' && format !== 'yaml') throw new UsageError('--format is json or yaml.')
  if (check && !output) throw new UsageError('--check needs the file to compare with: -o FILE.')
  const json = JSON.stringify(await documentOfApp(module, audience), null, 2)
  // Many OpenAPI tools read YAML 1.1, where an unquoted `no` is false.
  const text = format === 'json' ? `${json}\n` : stringify(JSON.parse(json), { compat: 'yaml-1.1' })

  if (!output) process.stdout.write(text)
  else if (!check) writeWhole(output, text)
  else {
    const stored = readText(output)
      ?.replace(/^\uFEFF/, '')
      .replaceAll('\r\n', '\n')
    if (stored === text) return
    const state =
      stored === undefined
        ? 'does not exist'
        : `differs from the app's document at line ${firstDifference(stored, text)}`
    throw new CommandError(`${output} ${state}. Run the command without --check to write it.`)
  }
}

function firstDifference(stored: string, text: string): number {
  const lines = text.split('\n')
  return stored.split('\n').findIndex((line, index) => line !== lines[index]) + 1 || stored.split('\n').length
}
