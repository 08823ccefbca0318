import path from 'node:path'
import { entriesOf } from '../files/observations.js'
import { isTypeScript, portablePath } from '../files/paths.js'
import type { ProjectFiles } from '../manifest/manifest-inputs.js'

type Patterns = Pick<ProjectFiles, 'include' | 'exclude' | 'hasJavaScript'>

/** The files that a tsconfig's patterns match, by their path from the root. It needs no compiler. */
export function includedFiles(root: string, { include, exclude, hasJavaScript }: Patterns): string[] {
  const included = include.map(expressionOf)
  const excluded = exclude.map(expressionOf)
  const isSource = (name: string): boolean =>
    isTypeScript(name) || (!!hasJavaScript && /\.[cm]?jsx?$/.test(name))
  const found = new Set<string>()
  // A set's loop also visits what is added on the way.
  const folders = new Set(include.map((pattern) => baseOf(root, pattern)))
  for (const folder of folders) {
    const entries = entriesOf(path.resolve(root, folder))
    const names = new Set(entries.map(({ name }) => name))
    for (const entry of entries) {
      const place = folder === '.' ? entry.name : `${folder}/${entry.name}`
      if (/^(?:\.|node_modules$)/.test(entry.name) || excluded.some((each) => each.test(place))) continue
      if (entry.isDirectory()) folders.add(place)
      else if (
        isSource(entry.name) &&
        !isOutput(entry.name, names) &&
        included.some((each) => each.test(place))
      )
        found.add(place)
    }
  }
  return [...found].sort()
}

/** The folder before a pattern's first wildcard. A pattern that names one file has none to search. */
function baseOf(root: string, pattern: string): string {
  const steps = pattern.split('/')
  const wild = steps.findIndex((step) => /[*?]/.test(step))
  return portablePath(root, path.resolve(root, ...(wild === -1 ? steps : steps.slice(0, wild))))
}

/** A pattern stands for a file, or for all that a folder holds. */
function expressionOf(pattern: string): RegExp {
  if (pattern === '.') return /^(?!\.\.\/)/
  const wildcards: Record<string, string> = { '**/': '(?:[^/]+/)*', '**': '.*', '*': '[^/]*', '?': '[^/]' }
  const source = pattern.replace(/\*\*\/?|[^\w/]/g, (sign) => wildcards[sign] ?? `\\${sign}`)
  return new RegExp(`^${source}(?:/|$)`)
}

/** Without `outDir`, the compiler writes `user.js` and `user.d.ts` beside `user.ts`. */
function isOutput(name: string, neighbours: Set<string>): boolean {
  const source = name.replace(/\.d\.([cm]?)ts$|\.([cm]?)jsx?$/, '.$1$2ts')
  return source !== name && (neighbours.has(source) || neighbours.has(`${source}x`))
}
