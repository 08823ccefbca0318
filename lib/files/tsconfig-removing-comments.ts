import { readdirSync } from 'node:fs'
import { createRequire } from 'node:module'
import path from 'node:path'
import { readText } from './hash.js'

interface Tsconfig {
  extends?: string | string[]
  compilerOptions?: { removeComments?: boolean }
}

/**
 * A tsconfig in this folder that sets `removeComments` or inherits it, followed by those that it extends. Any of the
 * folder's may be the one that the package is built with, as `tsconfig.build.json` often is.
 */
export function tsconfigRemovingComments(folder: string): string[] | undefined {
  return readdirSync(folder)
    .filter((name) => /^tsconfig(?:\..+)?\.json$/.test(name))
    .map((name) => withBases(path.join(folder, name), []))
    .find(removesComments)
}

/** The first file that mentions the option decides. */
function removesComments(files: string[]): boolean {
  const values = files.map((file) => readTsconfig(file).compilerOptions?.removeComments)
  return values.find((value) => value !== undefined) === true
}

/** A tsconfig and all that it extends, each before those that it overrules. `heirs` are the files that extend it. */
function withBases(file: string | undefined, heirs: string[]): string[] {
  if (!file || heirs.includes(file)) return []
  const bases = [readTsconfig(file).extends ?? []].flat().toReversed()
  return [file, ...bases.flatMap((base) => withBases(resolveBase(base, file), [...heirs, file]))]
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
function readTsconfig(file: string): Tsconfig {
  const keepText = (_match: string, text = ''): string => text
  const json = (readText(file) ?? '')
    .replace(/("(?:[^"\\]|\\.)*")|\/\/.*|\/\*[^]*?\*\/|^\uFEFF/g, keepText)
    .replace(/("(?:[^"\\]|\\.)*")|,(?=\s*[}\]])/g, keepText)
  try {
    return JSON.parse(json) ?? {}
  } catch {
    return {}
  }
}
