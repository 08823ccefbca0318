import { readdirSync, realpathSync, statSync } from 'node:fs'
import path from 'node:path'
import type { Class } from '../../types/class.js'
import { InvalidOption } from '../diagnostics/errors.js'
import { isTestFile, isTypeScript, toPath } from '../files/paths.js'
import { importFile } from './import-file.js'

export function isClass(value: unknown): value is Class {
  return (
    typeof value === 'function' && Object.getOwnPropertyDescriptor(value, 'prototype')?.writable === false
  )
}

function modulesIn(folder: string): string[] {
  const entries = readdirSync(folder, { withFileTypes: true }).sort((a, b) => (a.name < b.name ? -1 : 1))
  const names = new Set(entries.map(({ name }) => name))
  return entries.flatMap((entry) => {
    const file = path.join(folder, entry.name)
    if (/^(?:\.|node_modules$|__tests__$)/.test(entry.name)) return []
    if (entry.isDirectory()) return modulesIn(file)
    if (!/\.[cm]?[jt]sx?$/.test(file) || /\.d\.\w+$/.test(file) || isTestFile(entry.name)) return []
    // Without `outDir`, the compiler writes each file beside its source.
    return isTypeScript(file) && names.has(entry.name.replace(/tsx?$/, 'js')) ? [] : [file]
  })
}

/** The classes that the modules of a folder export, in the order of their paths. */
export async function classesIn(
  option: string,
  place: string | URL,
  isWanted: (exportName: string, value: Class) => boolean,
): Promise<Class[]> {
  const folder = toPath(place)
  if (!statSync(folder, { throwIfNoEntry: false })?.isDirectory()) {
    const fix = `new URL('./${option}', import.meta.url)`
    throw new InvalidOption(
      option,
      `names ${folder}, which is no folder. ${fix} works from any directory. A bundle has no folders: list its classes.`,
    )
  }
  const modules = await Promise.all(modulesIn(realpathSync(folder)).map(importFile))
  const exported = modules.flatMap((exports) => Object.entries(exports))
  return [
    ...new Set(exported.flatMap(([name, value]) => (isClass(value) && isWanted(name, value) ? [value] : []))),
  ]
}
