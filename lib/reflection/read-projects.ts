import { existsSync } from 'node:fs'
import path from 'node:path'
import { type API, ModuleKind, ModuleResolutionKind, ScriptTarget } from 'typescript/sync'
import { InvalidTsconfig } from '../diagnostics/errors.js'
import type { Project, ProjectOptions } from '../sources/project.js'
import type { CompilerOptions } from './start-api.js'

/** A tsconfig as it is written, with what it inherits through `extends`. */
interface RawConfig {
  files?: string[]
  include?: string[]
  exclude?: string[]
}

/** The project of a tsconfig and those that it refers to, the nearest first. */
export function readProjects(api: API, tsconfig: string): Project[] {
  return withReferences(api, tsconfig, new Set())
}

/** The project of an app that has no tsconfig. */
export function defaultProject(folder: string): Project {
  return projectOf(folder, [], {}, {})
}

function projectOf(folder: string, fileNames: string[], written: CompilerOptions, raw: RawConfig): Project {
  const options = adapt(written)
  const absolute = (pattern: string): string => path.resolve(folder, pattern.replace('${configDir}', folder))
  const outputs = [options.outDir, options.declarationDir].filter((each) => each !== undefined)
  const everything = raw.files ? [] : ['**/*']
  return {
    folder,
    fileNames: fileNames.map((file) => path.resolve(file)),
    include: (raw.include ?? everything).map(absolute),
    exclude: (raw.exclude ?? outputs).map(absolute),
    options: options as ProjectOptions,
    importMode: importModeOf(options),
    typeRoots: options.typeRoots?.map((each) => path.resolve(each)) ?? defaultTypeRoots(folder),
  }
}

function importModeOf(options: CompilerOptions): Project['importMode'] {
  if (followsNode(options)) return 'node'
  return options.module === ModuleKind.CommonJS ? 'require' : 'import'
}

function defaultTypeRoots(folder: string): string[] {
  const parent = path.dirname(folder)
  return [path.join(folder, 'node_modules/@types'), ...(parent === folder ? [] : defaultTypeRoots(parent))]
}

function withReferences(api: API, tsconfig: string, seen: Set<string>): Project[] {
  if (seen.has(tsconfig)) return []
  seen.add(tsconfig)
  // Through the API first, which notes the file for the restart cache even if it is missing.
  const { error } = api.readConfigFile(tsconfig)
  if (!existsSync(tsconfig)) return []
  const { fileNames, options, raw, projectReferences = [], errors = [] } = api.parseConfigFile(tsconfig)
  const fatal = error ?? errors.find(isFatal)
  if (fatal) throw new InvalidTsconfig(tsconfig, fatal.text)
  const referenced = projectReferences.flatMap((reference) =>
    withReferences(api, tsconfigAt(reference.path), seen),
  )
  return [projectOf(path.dirname(tsconfig), fileNames, options as CompilerOptions, raw ?? {}), ...referenced]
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

function hasModernResolution(options: CompilerOptions): boolean {
  return followsNode(options) || options.moduleResolution === ModuleResolutionKind.Bundler
}

function followsNode({ module = ModuleKind.None }: CompilerOptions): boolean {
  return module >= ModuleKind.Node16 && module <= ModuleKind.NodeNext
}
