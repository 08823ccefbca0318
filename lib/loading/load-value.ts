import { setTimeout } from 'node:timers/promises'
import type { Class } from '../../types/class.js'
import { mainFile } from '../files/main-file.js'
import { isTypeScript } from '../files/paths.js'
import { hasInspector } from '../files/runtime.js'
import type { Loaded } from '../manifest/catalog.js'
import type { ValueEntry } from '../manifest/type-node.js'
import { type Exports, importFile } from './import-file.js'
import { liveClass, moduleVariable } from './inspect-class.js'

/** How long a module with a top-level await may take, before we suspect that it is waiting for us. */
const patience = 200

const listIt = 'list it in the `dtos` option.'

export function notExported({ file, line }: ValueEntry): { reason: string } {
  return {
    reason: `${file}:${line} does not export it. Export it, or list a class in the \`dtos\` option.`,
  }
}

/** `neighbour` is a class that is known to come from the same file. */
export async function loadExport(entry: ValueEntry, file: string, neighbour?: Class): Promise<Loaded> {
  if (!entry.export) return notExported(entry)
  if (!entry.awaits) return importExport(entry, file)

  const isRunning = neighbour !== undefined || file === mainFile()
  const imported = isRunning ? undefined : importExport(entry, file)
  const early = imported && (await Promise.race([imported, setTimeout(patience)]))
  if (early) return early
  if (!hasInspector) {
    const reason = `${entry.file}:${entry.line} is in a file that is still awaiting. Move it to a file of its own, or ${listIt}`
    return imported ?? { reason }
  }
  const variable = neighbour && moduleVariable(neighbour, entry.path ? entry.export : entry.name)
  const value = follow(variable, entry) ?? liveClass(entry.name, file)
  if (value) return { value }
  return (
    imported ?? {
      reason: `${entry.file}:${entry.line} is in a file that is still awaiting. Declare it before the plugin is registered, or move it to a file of its own.`,
    }
  )
}

/** From what a module exports to the value, such as a class in a namespace. */
function follow(exported: unknown, entry: ValueEntry): unknown {
  return (entry.path ?? []).reduce((holder, key) => (holder as Exports | undefined)?.[key], exported)
}

async function importExport(entry: ValueEntry, file: string): Promise<Loaded> {
  const name = entry.export!
  try {
    const exports = await importFile(file)
    // `export = Class` in CommonJS
    const whole = name === 'default' && typeof exports === 'function' ? exports : undefined
    const value = follow(exports[name] ?? whole, entry)
    if (value) return { value }
    return {
      reason: `${file} does not export it, or has not finished loading. Build the app again, or ${listIt}`,
    }
  } catch (error) {
    if ((error as Error).name === 'SyntaxError' && isTypeScript(file)) {
      const fix =
        'If it has decorators: Vitest needs `experimentalDecorators` in the tsconfig, and Node itself cannot run them.'
      return { reason: `importing ${file} failed (${(error as Error).message}). ${fix}` }
    }
    return { reason: `importing ${file} failed (${(error as Error).message}). Mend that, or ${listIt}` }
  }
}
