import { createRequire } from 'node:module'
import { parseArgs } from 'node:util'
import { otherRuntime } from '../files/runtime.js'
import { CommandError, UsageError } from './command-error.js'
import { usage } from './usage.js'

const options = {
  project: { type: 'string', short: 'p' },
  'out-dir': { type: 'string' },
  module: { type: 'string' },
  output: { type: 'string', short: 'o' },
  format: { type: 'string' },
  check: { type: 'boolean' },
  accept: { type: 'string' },
  audience: { type: 'string' },
  help: { type: 'boolean', short: 'h' },
  version: { type: 'boolean', short: 'v' },
} as const

const commands: Record<string, { operands: number; flags: string[] }> = {
  build: { operands: 0, flags: ['project', 'out-dir', 'module'] },
  export: { operands: 1, flags: ['output', 'format', 'check', 'audience'] },
  client: { operands: 1, flags: ['output', 'check', 'audience'] },
  routes: { operands: 1, flags: [] },
  diff: { operands: 2, flags: ['accept', 'format', 'audience'] },
}

function parse(args: string[]) {
  try {
    return parseArgs({ args, options, allowPositionals: true })
  } catch (error) {
    throw new UsageError(`${(error as Error).message.split(/\.(?:\s|$)/)[0]}.`)
  }
}

function check(command: string | undefined, operands: string[], values: object): void {
  if (command === undefined) throw new UsageError('Name a command: build, export, client, routes or diff.')
  if (!Object.hasOwn(commands, command))
    throw new UsageError(`There is no command "${command}". Use build, export, client, routes or diff.`)
  const wanted = commands[command]!
  for (const [flag, value] of Object.entries(values)) {
    if (!wanted.flags.includes(flag)) throw new UsageError(`${command} has no option --${flag}.`)
    if (value === '') throw new UsageError(`--${flag} needs a value.`)
  }
  if (operands.length < wanted.operands) {
    const missing =
      command === 'diff' ? 'OLD and NEW, each a document or a MODULE' : 'the MODULE that makes the app'
    throw new UsageError(`${command} needs ${missing}.`)
  }
  if (operands.length > wanted.operands)
    throw new UsageError(`Unexpected argument "${operands[wanted.operands]}".`)
  if ('module' in values && 'out-dir' in values) throw new UsageError('Use --module or --out-dir, not both.')
}

/** Each command is imported when it is asked for, so that only `build` loads the compiler. */
export async function runCommand(args: string[]): Promise<void> {
  const { values, positionals } = parse(args)
  const [command, ...operands] = positionals
  if (values.help || command === 'help') return console.log(usage)
  if (values.version)
    return console.log(createRequire(import.meta.url)('fastify-phalcon-openapi/package.json').version)
  check(command, operands, values)

  if (command === 'export')
    return (await import('./documents/export-document.js')).exportDocument(operands[0]!, values)
  if (command === 'client')
    return (await import('./documents/write-client.js')).writeClient(operands[0]!, values)
  if (command === 'routes') return (await import('./print-routes.js')).printRoutes(operands[0]!)
  if (command === 'diff')
    return (await import('./documents/diff-documents.js')).diffDocuments(operands[0]!, operands[1]!, values)
  if (otherRuntime)
    throw new CommandError(
      `${otherRuntime} cannot run the compiler. Run \`npx phalcon-openapi build\` with Node.`,
    )
  if (values.module) return (await import('./build-module.js')).buildModule(values.module, values)
  return (await import('./build.js')).build({ project: values.project, outDir: values['out-dir'] })
}
