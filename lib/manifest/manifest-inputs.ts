/** Digests by path. */
export type Digests = Record<string, string>

/**
 * All that a manifest was read from, beyond its `files`. Start-up checks it where the sources are present.
 * Paths are relative to the project's root.
 */
export interface ManifestInputs {
  /** Missing for a project that has none. */
  tsconfig?: string
  /** Tsconfigs, package.json files and declarations that belong to no imported package. */
  files: Digests
  /** The files of each package that the types depend on, by its folder, and then by their path in it. */
  packages: Record<string, Digests>
  /** How those packages were found. A package comes after the one that imports it. */
  imports: PackageImport[]
  /** Where an import was looked for in vain. A file there would change what it leads to. */
  absent: string[]
  /** The app's files that the types depend on, each with a folder. If that is there and the file is not, it was deleted. */
  required: Record<string, string>
  /** The folders, such as `node_modules/@types`, of which every package was read, with those packages' names. */
  typeRoots: Record<string, string[]>
  project: ProjectFiles
}

export interface PackageImport {
  /** The folder from which it is looked for. */
  from: string
  name: string
  /** Where it was, behind any link. Missing if it was not installed. */
  folder?: string
}

/** What it takes to tell whether a file that is new, or a test that has changed, has a bearing on the types. */
export interface ProjectFiles {
  /** The tsconfig's patterns. */
  include: string[]
  exclude: string[]
  hasJavaScript?: true
  /** The files that they matched and that nothing else lists, such as tests. */
  others: Digests
  /** The tests without which the types would differ, each with the imports that it must keep. */
  neededTests: Record<string, string[]>
  /** What the app's files import, apart from relative paths. */
  specifiers: string[]
  /** The patterns of each search of the project that the readers made, as source and flags. */
  searches: [source: string, flags: string][][]
}

/** The first line of a manifest that is written as a module. */
export const moduleHeader = '// Written by `phalcon-openapi build --module`. Do not edit.'
