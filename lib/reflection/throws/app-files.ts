import path from 'node:path'
import { fileURLToPath } from 'node:url'
import { readText } from '../../files/hash.js'
import { packageOf } from '../../files/package-of.js'
import { isInstalled } from '../../files/paths.js'
import type { Reflector } from '../checker/reflector.js'

const comparable = (file: string): string => file.replaceAll('\\', '/').toLowerCase()

// A linked copy of this package is outside node_modules.
const home = comparable(packageOf(fileURLToPath(import.meta.url))?.folder ?? '')
const ourFolders = ['lib', 'dist', 'types'].map((folder) => `${home}/${folder}/`)
const verdicts = new Map<string, boolean>()

/** Whether a file is the app's or a workspace's, and not a package's or the platform's. */
export function isAppFile(file: string): boolean {
  if (!verdicts.has(file)) {
    const isOurs = ourFolders.some((folder) => comparable(file).startsWith(folder))
    verdicts.set(file, path.isAbsolute(file) && !isInstalled(file) && !isOurs)
  }
  return verdicts.get(file)!
}

/** What the text of the app's files shows. Asking the checker the same would cost far more. */
export interface TextIndex {
  /** The names that a getter or a setter may have. */
  accessors: Set<string>
  /** The names of the classes that another may extend, under that name or after an import has changed it. */
  bases: Set<string>
  /** The files that may declare a class, by its name. */
  classes: Map<string, string[]>
}

const name = String.raw`[\p{ID_Continue}$#]+`
const clues = new RegExp(
  String.raw`\b(?:[gs]et\s+(?<accessor>${name})\s*\(|class\s+(?!extends\b)(?<owner>${name})|extends\s+(?=(?<heritage>[^{;]{1,200}))|default\s+(?:abstract\s+)?(?=(?:class\s+)?(?<unnamed>${name})))`,
  'gu',
)
const renamed = new RegExp(String.raw`[{,]\s*(${name})\s+as\s`, 'gu')
const words = new RegExp(name, 'gu')

export function textIndex(reflector: Reflector): TextIndex {
  return reflector.memo(textIndex, undefined, () => {
    const index: TextIndex = { accessors: new Set(), bases: new Set(), classes: new Map() }
    // The compiler's own library has no place on the disk.
    for (const file of reflector.program.getSourceFileNames().filter(isAppFile))
      addFile(index, file, readText(file) ?? '')
    return index
  })
}

function addFile({ accessors, bases, classes }: TextIndex, file: string, text: string): void {
  for (const { groups } of text.matchAll(clues)) {
    const { accessor, owner, heritage, unnamed } = groups!
    if (accessor) accessors.add(accessor)
    if (owner) classes.set(owner, [...new Set([...(classes.get(owner) ?? []), file])])
    for (const word of (heritage ?? unnamed)?.match(words) ?? []) bases.add(word)
  }
  if (text.includes(' as ')) for (const [, word] of text.matchAll(renamed)) bases.add(word!)
}
