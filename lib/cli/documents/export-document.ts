import { stringify } from 'yaml'
import { documentOfApp } from './document-of-app.js'
import { UsageError } from '../command-error.js'
import { refuseCheckWithoutFile, writeOutput } from './write-output.js'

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
  refuseCheckWithoutFile({ output, check })
  const json = JSON.stringify(await documentOfApp(module, audience), null, 2)
  // Many OpenAPI tools read YAML 1.1, where an unquoted `no` is false.
  const text = format === 'json' ? `${json}\n` : stringify(JSON.parse(json), { compat: 'yaml-1.1' })

  writeOutput(text, "the app's document", { output, check })
}
