import path from 'node:path'
import type { Program } from 'typescript/sync'
import { readText } from '../../files/hash.js'
import { entriesOf } from '../../files/observations.js'

/** The JavaScript of packages, which the program of their declaration files does not hold. */
export class PackageScripts {
  /** The files that have been read. The restart cache depends on them. */
  readonly files = new Set<string>()

  /** `programOf` loads some scripts, and what they import. */
  constructor(readonly programOf: (files: string[]) => Program) {}

  /** The text of each script of a package, by its path. */
  textsIn(folder: string): Map<string, string> {
    const scripts = scriptsIn(folder)
    for (const file of scripts) this.files.add(file)
    return new Map(scripts.map((file) => [file, readText(file) ?? '']))
  }
}

function scriptsIn(folder: string): string[] {
  return entriesOf(folder).flatMap((entry) => {
    const file = path.join(folder, entry.name)
    if (!entry.isDirectory()) return /\.[cm]?js$/.test(file) ? [file] : []
    return entry.name === 'node_modules' || entry.name.startsWith('.') ? [] : scriptsIn(file)
  })
}
