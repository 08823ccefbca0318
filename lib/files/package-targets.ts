import { readdirSync } from 'node:fs'
import path from 'node:path'
import { readText } from './hash.js'
import { isInstalled, isTypeScript } from './paths.js'

const fields = ['exports', 'imports', 'types', 'typings', 'main', 'typesVersions']

function textsIn(value: unknown): string[] {
  if (typeof value === 'string') return [value]
  return typeof value === 'object' && value !== null ? Object.values(value).flatMap(textsIn) : []
}

/**
 * The folders in which a package.json may send the compiler straight to a file, whether they exist or not.
 * `trees` are those that a `*` may stand for, where a new folder counts too.
 */
export function targetFolders(packageFile: string): { folders: string[]; trees: string[] } {
  const home = path.dirname(packageFile)
  const folders = new Set<string>()
  const trees = new Set<string>()
  for (const target of targetsOf(packageFile)) {
    const [start, end] = target.split('*') as [string, string?]
    // Any other target is a name to which it adds extensions, and then it asks for the folder first.
    const mayNameSource = isTypeScript(target) || (end === '' && !isInstalled(packageFile))
    const found = end === undefined ? folders : trees
    if (mayNameSource) found.add(start.slice(0, start.lastIndexOf('/') + 1))
  }
  const inHome = (folder: string): string => path.resolve(home, folder)
  return { folders: [...folders].map(inHome), trees: [...trees].map(inHome).flatMap(treeOf) }
}

function targetsOf(packageFile: string): string[] {
  try {
    const content = JSON.parse(readText(packageFile)!.replace(/^\uFEFF/, ''))
    return fields.flatMap((field) => textsIn(content[field]))
  } catch {
    return []
  }
}

function treeOf(folder: string): string[] {
  try {
    const inner = readdirSync(folder, { withFileTypes: true }).filter(
      (entry) => entry.isDirectory() && !/^(?:\.|node_modules$)/.test(entry.name),
    )
    return [folder, ...inner.flatMap(({ name }) => treeOf(path.join(folder, name)))]
  } catch {
    return [folder]
  }
}
