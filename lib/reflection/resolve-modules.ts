import path from 'node:path'
import { type API, ModuleKind, type ModuleResolver, type Snapshot } from 'typescript/sync'
import type { Project } from '../sources/project.js'
import type { Resolution, ResolutionRequest } from '../sources/source-tools.js'
import { compilerOptionsOf } from './start-api.js'

interface Resolved {
  resolvedFileName: string
  originalPath?: string | undefined
  isExternalLibraryImport?: boolean | undefined
  packageId?: { name: string; subModuleName: string; version: string; peerDependencies?: string } | undefined
}

interface Result {
  resolvedModule?: Resolved | undefined
  resolvedTypeReferenceDirective?: Resolved | undefined
}

/** Finds the file of each request as the checker would, in one round trip. */
export function resolveModules(api: API, requests: ResolutionRequest[], project: Project): Resolution[] {
  const resolver = api.createModuleResolver(compilerOptionsOf(project))
  // A snapshot remembers what it has seen of the disk, so each path is asked about once.
  const snapshot = api.createSnapshot()
  const results: Result[] = api.batch(...requests.map((request) => ask(resolver, request, snapshot)))
  return results.map((result) => resolutionOf(result.resolvedModule ?? result.resolvedTypeReferenceDirective))
}

const moduleKinds = { import: ModuleKind.ESNext, require: ModuleKind.CommonJS } as const

function ask(
  resolver: ModuleResolver,
  { folder, specifier, mode, isTypes }: ResolutionRequest,
  snapshot: Snapshot,
) {
  const moduleKind = mode && moduleKinds[mode]
  if (!isTypes) return resolver.resolveModuleName.gen(specifier, folder, moduleKind, { snapshot })
  const importer = path.join(folder, 'index.ts')
  return resolver.resolveTypeReferenceDirective.gen(specifier, importer, moduleKind, { snapshot })
}

function resolutionOf(resolved: Resolved | undefined): Resolution {
  if (!resolved?.resolvedFileName) return {}
  const { resolvedFileName, originalPath, isExternalLibraryImport, packageId } = resolved
  const resolution: Resolution = { file: path.resolve(resolvedFileName) }
  if (isExternalLibraryImport) resolution.foundAt = path.resolve(originalPath || resolvedFileName)
  if (packageId?.name) resolution.packageId = Object.values(packageId).join(' ')
  return resolution
}
