import { existsSync } from 'node:fs'
import path from 'node:path'
import { type API, ModuleKind, ModuleResolutionKind, ScriptTarget } from 'typescript/sync'
import { InvalidTsconfig } from '../diagnostics/errors.js'

type CompilerOptions = Parameters<API['createProgram']>[1]

/** The files and options of a tsconfig, adapted so that the checker sees what the app's own compiler sees. */
export interface Project {
  /** The folder of its tsconfig. */
  folder: string
  fileNames: string[]
  options: CompilerOptions
}

/** The project of a tsconfig and those that it refers to, the nearest first. */
export function readProjects(api: API, tsconfig: string): Project[] {
  return withReferences(api, tsconfig, new Set())
}

/** The project of an app that has no tsconfig. */
export function defaultProject(folder: string, fileNames: string[] = []): Project {
  return { folder, fileNames, options: adapt({}) }
}

function withReferences(api: API, tsconfig: string, seen: Set<string>): Project[] {
  if (seen.has(tsconfig)) return []
  seen.add(tsconfig)
  // Through the API first, which notes the file for the restart cache even if it is missing.
  const { error } = api.readConfigFile(tsconfig)
  if (!existsSync(tsconfig)) return []
  const { fileNames, options, projectReferences = [], errors = [] } = api.parseConfigFile(tsconfig)
  const fatal = error ?? errors.find(isFatal)
  if (fatal) throw new InvalidTsconfig(tsconfig, fatal.text)
  const referenced = projectReferences.flatMap((reference) =>
    withReferences(api, tsconfigAt(reference.path), seen),
  )
  const project: Project = {
    folder: path.dirname(tsconfig),
    fileNames: fileNames.map((file) => path.resolve(file)),
    options: adapt(options as CompilerOptions),
  }
  return [project, ...referenced]
}

/** Broken syntax or a missing base would silently lose `paths`. An option that this compiler does not know is harmless. */
function isFatal({ code }: { code: number }): boolean {
  const isSyntaxError = code < 2000
  const cannotReadFile = 5083
  const fileNotFound = 6053
  return isSyntaxError || code === cannotReadFile || code === fileNotFound
}

/** An entry of `references` names a tsconfig, or its folder. */
function tsconfigAt(reference: string): string {
  return reference.endsWith('.json') ? reference : path.join(reference, 'tsconfig.json')
}

/** The app may be built with an older TypeScript, whose `baseUrl` and ways to resolve modules this one lacks. */
function adapt(written: CompilerOptions): CompilerOptions {
  const { baseUrl, ...options } = written as CompilerOptions & { baseUrl?: string }
  if (baseUrl) options.paths = pathsFrom(baseUrl, options.paths)
  if (!hasModernResolution(options)) {
    options.module = ModuleKind.Preserve
    options.moduleResolution = ModuleResolutionKind.Bundler
  }
  return {
    types: ['*'],
    ...options,
    target: ScriptTarget.ESNext,
    // Without it, the checker would drop the null of `string | null`.
    strictNullChecks: true,
  }
}

/** The `paths` that say the same without a `baseUrl`. */
function pathsFrom(baseUrl: string, paths: CompilerOptions['paths']): CompilerOptions['paths'] {
  const patterns = Object.entries({ '*': ['*'], ...paths })
  const resolve = (target: string): string => path.resolve(baseUrl, target)
  return Object.fromEntries(patterns.map(([pattern, targets]) => [pattern, targets.map(resolve)]))
}

function hasModernResolution({ module = ModuleKind.None, moduleResolution }: CompilerOptions): boolean {
  const followsNode = module >= ModuleKind.Node16 && module <= ModuleKind.NodeNext
  return followsNode || moduleResolution === ModuleResolutionKind.Bundler
}
