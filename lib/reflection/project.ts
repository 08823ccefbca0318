import { existsSync } from 'node:fs'
import path from 'node:path'
import { type API, ModuleKind, ModuleResolutionKind, ScriptTarget } from 'typescript/sync'
import { InvalidTsconfig } from '../errors.js'

type Options = Parameters<API['createProgram']>[1]

/** The files and options of a tsconfig, adapted so that the checker sees what the app's own compiler sees. */
export interface Project {
  fileNames: string[]
  options: Options
}

export function readProject(api: API, tsconfig: string | undefined, wanted: string): Project {
  if (!tsconfig) return { fileNames: [], options: adapt({}) }
  const projects = withReferences(api, tsconfig, new Set())
  const { fileNames, options } =
    projects.find((project) => project.fileNames.includes(wanted)) ??
    projects.find((project) => project.fileNames.length > 0) ??
    projects[0]!
  return { fileNames, options: adapt(options) }
}

function withReferences(api: API, tsconfig: string, seen: Set<string>): Project[] {
  if (seen.has(tsconfig) || !existsSync(tsconfig)) return []
  seen.add(tsconfig)
  const { fileNames, options, projectReferences = [], errors = [] } = api.parseConfigFile(tsconfig)
  // Broken syntax or a missing base would silently lose `paths`. An option that we do not know is harmless.
  const fatal = errors.find(({ code }) => code < 2000 || code === 5083 || code === 6053)
  if (fatal) throw new InvalidTsconfig(tsconfig, fatal.text)
  const referenced = projectReferences.flatMap((reference) => {
    const file = reference.path.endsWith('.json')
      ? reference.path
      : path.join(reference.path, 'tsconfig.json')
    return withReferences(api, file, seen)
  })
  return [{ fileNames: [...fileNames], options: options as Options }, ...referenced]
}

function adapt(written: Options): Options {
  const { baseUrl, ...options } = written as Options & { baseUrl?: string }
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
    allowImportingTsExtensions: true,
    noEmit: true,
  }
}
