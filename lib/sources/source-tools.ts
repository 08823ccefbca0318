import type { Observations } from '../files/observations.js'
import type { ImportMode, Project } from './project.js'

/** A module or a package of types to look for. */
export interface ResolutionRequest {
  /** Where the search begins. */
  folder: string
  specifier: string
  /** Missing for an entry of the `types` option. */
  mode?: ImportMode
  /** It names a package of types, as `/// <reference types="node" />` does. */
  isTypes?: true
}

export interface Resolution {
  /** Nothing, if it was not found. */
  file?: string
  /** The path by which a package's file was found, before links were followed: `…/node_modules/name/index.d.ts`. */
  foundAt?: string
  /** Name, version and path within the package. The compiler reads only the first file that it meets for each. */
  packageId?: string
}

/** What only the compiler can tell of a project's files. Each notes in `observations` what its answer rests on. */
export interface SourceTools {
  /** The project of a tsconfig and those that it refers to, the nearest first. Without one, it has default options. */
  readProjects(tsconfig: string | undefined, observations: Observations): Project[]
  resolve(requests: ResolutionRequest[], project: Project, observations: Observations): Resolution[]
}

/** Starting the compiler costs more than most restarts, so it is put off until a question needs it. */
export type LazyTools = () => Promise<SourceTools>
