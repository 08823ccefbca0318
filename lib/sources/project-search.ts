import { isAppFile } from '../files/is-app-file.js'
import type { ImportGraph } from './import-graph.js'

/** A search for files by their text, as plain JSON. It goes through the app's files, whether imported or not. */
export interface ProjectSearch {
  /** Regular expressions. A file must match them all. */
  patterns: [source: string, flags: string][]
  /** Searches the files that can use this package instead. They may be other packages'. */
  using?: string
}

export function projectSearch(patterns: RegExp[], using?: string): ProjectSearch {
  return { patterns: patterns.map(({ source, flags }) => [source, flags]), using }
}

export function patternsOf({ patterns }: ProjectSearch): RegExp[] {
  return patterns.map(([source, flags]) => new RegExp(source, flags))
}

/** The files that a search goes through, in the program's order. */
export function filesToSearch(graph: ImportGraph, using: string | undefined): string[] {
  if (!using) return graph.files.filter(isAppFile)
  const inPackage = new RegExp(`/${using}/`.replaceAll('/', String.raw`[\\/]`))
  const users = graph.withImporters(graph.files.filter((file) => inPackage.test(file)))
  // Through `declare global`, a file can use a package that it does not import.
  const isGlobal = graph.globalFiles.some((file) => users.has(file) && !inPackage.test(file))
  const canUse = (file: string): boolean => users.has(file) || (isGlobal && isAppFile(file))
  return graph.files.filter((file) => canUse(file) && !inPackage.test(file))
}
