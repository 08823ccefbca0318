import path from 'node:path'
import type { API, Program } from 'typescript/sync'
import type { Dependencies } from '../sources/dependencies.js'
import { compilerOptionsOf, createProgram } from './start-api.js'

/** A program, and the files that it holds. */
export interface LoadedProgram {
  program: Program
  dependencies: Dependencies
  /** Those that it was made to hold. */
  files: ReadonlySet<string>
}

/** Loads these files, which must include all that they import. Without them, it loads the whole project as `tsc` does. */
export function loadProgram(api: API, dependencies: Dependencies, only?: ReadonlySet<string>): LoadedProgram {
  const { graph, resolver } = dependencies
  const files = only ?? new Set(graph.files)
  // Noted before the checker reads them, so that a change in between counts as a later one.
  for (const file of files) resolver.packageDigest(path.dirname(file))

  const options = compilerOptionsOf(resolver.project)
  // What is needed of the packages in `types` is among the roots.
  const program = only
    ? createProgram(api, graph.rootsOf(only), { ...options, types: [] })
    : createProgram(api, dependencies.roots, options)

  return { program, dependencies, files }
}
