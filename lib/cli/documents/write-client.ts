import path from 'node:path'
import { generateClient } from '../../client/generate-client.js'
import { UsageError } from '../command-error.js'
import { documentOfApp } from './document-of-app.js'
import { type OutputFlags, refuseCheckWithoutFile, writeOutput } from './write-output.js'

export async function writeClient(module: string, flags: OutputFlags & { audience?: string }): Promise<void> {
  const { output, audience } = flags
  refuseCheckWithoutFile(flags)
  if (output && /\.([cm]?jsx?|d\.[cm]?ts)$/i.test(output))
    throw new UsageError(`The client is TypeScript source, so ${output} should end in .ts.`)
  if (output && path.resolve(output) === path.resolve(module))
    throw new UsageError(`${output} is the app's module. Name another file for the client.`)

  const warnings = new Set<string>()
  const source = generateClient(await documentOfApp(module, audience), ({ code, place, problem, fix }) => {
    warnings.add(`Warning FST_PHALCON_${code}: ${place}: ${problem} ${fix}`)
  })
  for (const warning of warnings) console.error(warning)
  writeOutput(source, "the app's client", flags)
}
