import { createRequire } from 'node:module'
import path from 'node:path'
import type { NotedDisk } from './noted-disk.js'

interface Tsconfig {
  extends?: string | string[]
  compilerOptions?: { removeComments?: boolean }
}

/**
 * A tsconfig in this folder that sets `removeComments` or inherits it, followed by those that it extends. Any of the
 * folder's may be the one that the package is built with, as `tsconfig.build.json` often is.
 */
export function tsconfigRemovingComments(disk: NotedDisk, folder: string): string[] | undefined {
  return disk
    .entriesOf(folder)
    .map(({ name }) => name)
    .filter((name) => /^tsconfig(?:\..+)?\.json$/.test(name))
    .map((name) => withBases(disk, path.join(folder, name), []))
    .find((files) => removesComments(disk, files))
}

/** The first file that mentions the option decides. */
function removesComments(disk: NotedDisk, files: string[]): boolean {
  const values = files.map((file) => readTsconfig(disk, file).compilerOptions?.removeComments)
  return values.find((value) => value !== undefined) === true
}

/** A tsconfig and all that it extends, each before those that it overrules. `heirs` are the files that extend it. */
function withBases(disk: NotedDisk, file: string | undefined, heirs: string[]): string[] {
  if (!file || heirs.includes(file)) return []
  const bases = [readTsconfig(disk, file).extends ?? []].flat().toReversed()
  return [file, ...bases.flatMap((base) => withBases(disk, resolveBase(base, file), [...heirs, file]))]
}

/** A base is a file, with or without `.json`, or a package that holds a tsconfig.json. */
function resolveBase(base: string, heir: string): string | undefined {
  for (const candidate of [`${base}.json`, `${base}/tsconfig.json`, base]) {
    try {
      return createRequire(heir).resolve(candidate)
    } catch {
      // The next spelling may exist.
    }
  }
  return undefined
}

/** JSON with comments and trailing commas. A file that the compiler cannot have read says nothing. */
function readTsconfig(disk: NotedDisk, file: string): Tsconfig {
  const keepText = (_match: string, text = ''): string => text
  const json = (disk.readText(file) ?? '')
    .replace(/("(?:[^"\\]|\\.)*")|\/\/.*|\/\*[^]*?\*\/|^\uFEFF/g, keepText)
    .replace(/("(?:[^"\\]|\\.)*")|,(?=\s*[}\]])/g, keepText)
  try {
    return JSON.parse(json) ?? {}
  } catch {
    return {}
  }
}
