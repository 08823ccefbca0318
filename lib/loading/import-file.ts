import { createRequire } from 'node:module'
import { pathToFileURL } from 'node:url'
import { isInstalled } from '../files/paths.js'

export type Exports = Record<string, unknown>

interface VitestMocker {
  moduleRunner?: { import(file: string): Promise<Exports> }
  executor?: { executeFile(file: string): Promise<Exports> }
}

/** The imports that have not ended, to name in an error. */
export const pendingImports = new Set<string>()

let required: NodeJS.Dict<NodeJS.Module> | undefined

/** Vitest runs the app's modules itself, so Node's own import would make second copies of their classes. */
function throughVitest(file: string): Promise<Exports> | undefined {
  const { __vitest_mocker__: vitest } = globalThis as { __vitest_mocker__?: VitestMocker }
  if (isInstalled(file)) return undefined
  return vitest?.moduleRunner?.import(file) ?? vitest?.executor?.executeFile(file)
}

/** The exports of a module, as the very objects that the app holds. */
export async function importFile(file: string): Promise<Exports> {
  required ??= createRequire(file).cache
  if (required[file]) return required[file].exports as Exports
  pendingImports.add(file)
  try {
    const module: Exports = await (throughVitest(file) ??
      import(/* webpackIgnore: true */ /* @vite-ignore */ pathToFileURL(file).href))
    return (required[file] as NodeJS.Module | undefined)?.exports ?? module
  } finally {
    pendingImports.delete(file)
  }
}
