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
  // Broken syntax or a missing base would silently lose `paths`. An option that we do not know is harmless.
  const fatal = error ?? errors.find(({ code }) => code < 2000 || code === 5083 || code === 6053)
  if (fatal) throw new InvalidTsconfig(tsconfig, fatal.text)
  const referenced = projectReferences.flatMap((reference) => {
    const file = reference.path.endsWith('.json')
      ? reference.path
      : path.join(reference.path, 'tsconfig.json')
    return withReferences(api, file, seen)
  })
  const folder = path.dirname(tsconfig)
  return [
    {
      folder,
      fileNames: fileNames.map((file) => path.resolve(file)),
      options: adapt(options as CompilerOptions),
    },
    ...referenced,
  ]
}

function adapt(written: CompilerOptions): CompilerOptions {
  const { baseUrl, ...options } = written as CompilerOptions & { baseUrl?: string }
  if (baseUrl) {
    const patterns = Object.entries({ '*': ['*'], ...options.paths })
    options.paths = Object.fromEntries(
      patterns.map(([pattern, targets]) => [pattern, targets.map((target) => path.resolve(baseUrl, target))]),
    )
  }
  const { module = ModuleKind.None, moduleResolution } = options
  const followsNode = module >= ModuleKind.Node16 && module <= ModuleKind.NodeNext
  if (!followsNode && moduleResolution !== ModuleResolutionKind.Bundler) {
    options.module = ModuleKind.Preserve
    options.moduleResolution = ModuleResolutionKind.Bundler
  }
  return {
    types: ['*'],
    ...options,
    target: ScriptTarget.ESNext,
    strictNullChecks: true,
  }
}
