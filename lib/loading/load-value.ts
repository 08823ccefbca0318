import { createRequire } from 'node:module'
import { pathToFileURL } from 'node:url'
import type { ValueEntry } from '../manifest/manifest.js'
import type { Class } from '../schema/shape.js'
import type { Loaded } from './catalog.js'
import { moduleVariable } from './inspect-class.js'

type Exports = Record<string, unknown>

/** How long a module with a top-level await may take, before we take it to be waiting for us. */
const patience = 2000

/** The exports of a module, as the very objects that the app holds. */
export async function importFile(file: string): Promise<Exports> {
  const required = createRequire(file).cache[file]
  if (required) return required.exports as Exports
  const module: Exports = await import(pathToFileURL(file).href)
  return (createRequire(file).cache[file]?.exports as Exports | undefined) ?? module
}

/** `neighbour` is a class that is known to come from the same file. */
export async function loadExport(entry: ValueEntry, file: string, neighbour?: Class): Promise<Loaded> {
  if (!entry.export) {
    return {
      obstacle: `${entry.file}:${entry.line} does not export it. Export it, or list a class in the \`dtos\` option.`,
    }
  }
  if (entry.awaits && neighbour) {
    const value = moduleVariable(neighbour, entry.name)
    if (value) return { value }
    return {
      obstacle: `${entry.file}:${entry.line} has not run yet. Declare it before the plugin is registered.`,
    }
  }
  let timer: NodeJS.Timeout | undefined
  try {
    const gaveUp = new Promise<undefined>((resolve) => {
      if (entry.awaits) timer = setTimeout(() => resolve(undefined), patience)
    })
    const exports = await Promise.race([importFile(file), gaveUp])
    if (!exports) {
      return {
        obstacle: `${entry.file} is still awaiting. Move it to a file of its own, or list it in the \`dtos\` option.`,
      }
    }
    const value = exports[entry.export]
    if (value) return { value }
    return {
      obstacle: `${file} does not export it, or has not finished loading. Build the app again, or list it in the \`dtos\` option.`,
    }
  } catch (error) {
    return { obstacle: `importing ${file} failed: ${(error as Error).message}` }
  } finally {
    clearTimeout(timer)
  }
}
