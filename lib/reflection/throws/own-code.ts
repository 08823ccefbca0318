import { readFileSync } from 'node:fs'
import path from 'node:path'
import { fileURLToPath } from 'node:url'
import { packageOf } from '../../files/package-of.js'
import { isInstalled } from '../../files/paths.js'
import type { Reflector } from '../checker/reflector.js'

const comparable = (file: string): string => file.replaceAll('\\', '/').toLowerCase()

// A linked copy of this package is outside node_modules.
const home = comparable(packageOf(fileURLToPath(import.meta.url))?.folder ?? '')
const ourFolders = ['lib', 'dist', 'types'].map((folder) => `${home}/${folder}/`)
const verdicts = new Map<string, boolean>()

/** Whether a file is the app's or a workspace's, and not a package's or the platform's. */
export function isOwnFile(file: string): boolean {
  if (!verdicts.has(file)) {
    const isOurs = ourFolders.some((folder) => comparable(file).startsWith(folder))
    verdicts.set(file, path.isAbsolute(file) && !isInstalled(file) && !isOurs)
  }
  return verdicts.get(file)!
}

function ownTexts(reflector: Reflector): [file: string, text: string][] {
  const files = reflector.program.getSourceFileNames().filter(isOwnFile)
  return files.flatMap((file): [string, string][] => {
    try {
      return [[file, readFileSync(file, 'utf8')]]
    } catch {
      // The compiler's own library has no place on the disk.
      return []
    }
  })
}

/** The names that an accessor of the app's may have. Asking the checker about every property would cost far more. */
export function accessorNames(reflector: Reflector): Set<string> {
  return reflector.memo(accessorNames, undefined, () => {
    const matches = ownTexts(reflector).flatMap(([, text]) => [
      ...text.matchAll(/\b[gs]et\s+([^\s(]+)\s*\(/g),
    ])
    return new Set(matches.map(([, name]) => name!))
  })
}

/** The app's files whose text declares a class of this name. */
export function filesWithClass(reflector: Reflector, name: string): string[] {
  const files = reflector.memo(filesWithClass, undefined, () => {
    const byName = new Map<string, Set<string>>()
    for (const [file, text] of ownTexts(reflector))
      for (const [, found] of text.matchAll(/\bclass\s+([\p{ID_Continue}$]+)/gu))
        byName.set(found!, (byName.get(found!) ?? new Set<string>()).add(file))
    return byName
  })
  return [...(files.get(name) ?? [])]
}
