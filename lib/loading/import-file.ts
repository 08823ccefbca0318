import { createRequire } from 'node:module'
import path from 'node:path'
import { pathToFileURL } from 'node:url'
import { isCommonJs } from '../files/package-of.js'
import { isInstalled, isTypeScript } from '../files/paths.js'
import { otherRuntime } from '../files/runtime.js'
import { timeSpent } from './stopwatch.js'

export type Exports = Record<string, unknown>

interface VitestMocker {
  moduleRunner?: { import(file: string): Promise<Exports> }
  executor?: { executeFile(file: string): Promise<Exports> }
}

/** The imports that have not ended, to name in an error. */
export const pendingImports = new Set<string>()

let load: NodeJS.Require | undefined

/** Vitest runs the app's modules itself, so Node's own import would make second copies of their classes. */
function throughVitest(file: string): Promise<Exports> | undefined {
  const { __vitest_mocker__: vitest } = globalThis as { __vitest_mocker__?: VitestMocker }
  if (isInstalled(file)) return undefined
  return vitest?.moduleRunner?.import(file) ?? vitest?.executor?.executeFile(file)
}

/** ts-node and its like teach TypeScript to `require` alone. */
function throughRequire(require: NodeJS.Require, file: string): Exports | undefined {
  const isTaught = !otherRuntime && isTypeScript(file) && require.extensions[path.extname(file)] !== undefined
  return isTaught && isCommonJs(file) ? require(file) : undefined
}

/** An import may show compiled CommonJS one level down. */
function unwrapped(module: Exports): Exports {
  const inner = module.default as Exports | undefined
  return inner?.['__esModule'] ? inner : module
}

/** The exports of a module, as the very objects that the app holds. */
export function importFile(file: string): Promise<Exports> {
  return timeSpent.importing.time(() => exportsOf(file))
}

async function exportsOf(file: string): Promise<Exports> {
  const required = (load ??= createRequire(file)).cache
  // Bun lists ES modules there too, even those that are still loading. Node lists a CommonJS module, with no exports yet,
  // as soon as an `import()` of it has begun.
  if (!otherRuntime && required[file]?.loaded) return required[file].exports as Exports
  pendingImports.add(file)
  try {
    const module: Exports = await (throughVitest(file) ??
      throughRequire(load, file) ??
      import(/* webpackIgnore: true */ /* @vite-ignore */ pathToFileURL(file).href))
    return otherRuntime
      ? unwrapped(module)
      : ((required[file] as NodeJS.Module | undefined)?.exports ?? module)
  } finally {
    pendingImports.delete(file)
  }
}
