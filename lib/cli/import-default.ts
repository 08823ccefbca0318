import { realpathSync, statSync } from 'node:fs'
import path from 'node:path'
import { pathToFileURL } from 'node:url'
import { findUp, isTypeScript } from '../files/paths.js'
import { otherRuntime } from '../files/runtime.js'
import { CommandError } from './command-error.js'

async function allowTypeScript(file: string): Promise<void> {
  const tsconfig = findUp('tsconfig.json', path.dirname(file))
  // tsx would look in the working directory, and its CommonJS half takes no option.
  if (tsconfig) process.env.TSX_TSCONFIG_PATH ??= tsconfig
  // @fastify/autoload looks for a loader on the command line.
  process.env.FASTIFY_AUTOLOAD_TYPESCRIPT ??= '1'
  const [esm, commonJs] = await Promise.all([import('tsx/esm/api'), import('tsx/cjs/api')])
  esm.register()
  commonJs.register()
}

/** The function that a module default-exports. */
export async function importDefault(module: string): Promise<() => unknown> {
  if (!statSync(module, { throwIfNoEntry: false })?.isFile()) throw new CommandError(`${module} is no file.`)
  const file = realpathSync(module)
  if (isTypeScript(file) && !otherRuntime) await allowTypeScript(file)
  const exports = await import(pathToFileURL(file).href).catch((error: unknown) => {
    throw new CommandError(`Cannot load ${module}: ${error instanceof Error ? error.message : error}`)
  })
  // Compiled CommonJS has its default export one level down.
  const factory = [exports.default, exports.default?.default].find((each) => typeof each === 'function')
  if (factory) return factory
  throw new CommandError(
    `${module} must default-export a function that returns the Fastify app, or a plugin.`,
  )
}
