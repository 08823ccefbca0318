import type { Emission } from '../files/outputs.js'

/** The compiler options that matter outside the checker. The others are only handed on. */
export interface ProjectOptions {
  allowArbitraryExtensions?: boolean
  allowImportingTsExtensions?: boolean
  allowJs?: boolean
  checkJs?: boolean
  jsx?: number
  moduleSuffixes?: string[]
  noEmit?: boolean
  outDir?: string
  paths?: Record<string, string[]>
  rewriteRelativeImportExtensions?: boolean
  types?: string[]
}

/** Whether an import is resolved as ESM or as CommonJS, which may lead to different files of a package. */
export type ImportMode = 'import' | 'require'

/** The files and options of a tsconfig, adapted so that the checker sees what the app's own compiler sees. */
export interface Project {
  /** The folder of its tsconfig. */
  folder: string
  fileNames: string[]
  /** The patterns that led to those files, as absolute paths. */
  include: string[]
  exclude: string[]
  options: ProjectOptions
  /** The mode of an import in a `.ts` file. With `node`, the nearest package.json decides. */
  importMode: ImportMode | 'node'
  /** The folders, such as `node_modules/@types`, whose packages `types: ['*']` stands for. */
  typeRoots: string[]
}

export function readsJavaScript({ options }: Project): boolean {
  return Boolean(options.allowJs ?? options.checkJs)
}

const emissions = new WeakMap<Project, Emission>()

/** Always the same object for a project, so that its layout is searched for once. */
export function emissionOf(project: Project): Emission {
  const { fileNames, options, folder } = project
  const output = options.noEmit ? undefined : (options.outDir ?? folder)
  if (!emissions.has(project)) emissions.set(project, { fileNames, output })
  return emissions.get(project)!
}
