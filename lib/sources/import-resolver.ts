import { isBuiltin } from 'node:module'
import path from 'node:path'
import { fileURLToPath } from 'node:url'
import { digestOf, readText } from '../files/hash.js'
import { type Answers, Observations } from '../files/observations.js'
import { isInstalled } from '../files/paths.js'
import { isRelative, type Reference } from './outline.js'
import { plainTarget, withEnding } from './plain-target.js'
import type { ImportMode, Project } from './project.js'
import type { LazyTools, Resolution, ResolutionRequest } from './source-tools.js'

/** An `ImportResolver` as plain JSON. */
export interface SavedResolver {
  answers: Answers
  /** What the compiler has answered, by `keyOf` the request. */
  resolutions: Record<string, ResolutionRequest & Resolution>
}

const keyOf = ({ folder, specifier, mode, isTypes }: ResolutionRequest): string =>
  `${mode} ${isTypes} ${folder}\n${specifier}`

/**
 * This package's declarations import TypeBox only to type `schemaOf`. Leaving that import unresolved saves reading
 * 200 files. An app's own import of TypeBox still finds it.
 */
export const unusedImport = {
  specifier: '@sinclair/typebox',
  folder: (): string => fileURLToPath(new URL('../../types', import.meta.url)),
}

/** Finds the file that a reference leads to. The compiler is asked for all but the plainest. */
export class ImportResolver {
  readonly observations: Observations
  readonly resolutions: SavedResolver['resolutions']
  readonly #unanswered = new Map<string, ResolutionRequest>()
  readonly #packageFiles = new Map<string, string[]>()
  readonly #lookupFolders = new Map<string, string>()
  readonly #packageTypes = new Map<string, unknown>()
  readonly #packageDigests = new Map<string, string>()

  constructor(
    readonly project: Project,
    saved?: SavedResolver,
  ) {
    this.observations = new Observations(saved?.answers)
    this.resolutions = saved?.resolutions ?? {}
  }

  /** The file, or an empty text if there is none. Nothing, if that is not known before `askCompiler`. */
  resolve(importer: string, { specifier, kind }: Reference): string | undefined {
    const folder = path.dirname(importer)
    if (kind === 'path') return this.#referencedFile(path.resolve(folder, specifier))
    if (specifier === unusedImport.specifier && folder === unusedImport.folder()) return ''
    if (kind !== 'types' && this.#isOnlyBuiltIn(folder, specifier)) return ''
    const isNearby = isRelative(specifier)
    const plain = isNearby && kind !== 'types' && this.#plainTarget(importer, specifier)
    if (plain) return plain

    const start = isNearby ? folder : this.#lookupFolder(folder)
    if (kind === 'types')
      return this.#answerTo({ folder: start, specifier, mode: this.#formatOf(importer), isTypes: true })
    return this.#answerTo({ folder: start, specifier, mode: kind ?? this.#modeOf(importer) })
  }

  /** The same for an entry of the `types` option. */
  resolveTypePackage(specifier: string): string | undefined {
    return this.#answerTo({ folder: this.project.folder, specifier, isTypes: true })
  }

  #answerTo(request: ResolutionRequest): string | undefined {
    const key = keyOf(request)
    const known = this.resolutions[key]
    if (known) return known.file ?? ''
    this.#unanswered.set(key, request)
    return undefined
  }

  /** Settles, in one round trip, all that `resolve` could not. */
  async askCompiler(tools: LazyTools): Promise<void> {
    const requests = [...this.#unanswered.values()]
    if (requests.length === 0) return
    const answers = (await tools()).resolve(requests, this.project, this.observations)
    this.#unanswered.clear()
    requests.forEach((request, index) => {
      this.resolutions[keyOf(request)] = { ...request, ...answers[index] }
    })
  }

  /** Whether a file was found in a node_modules, also where a link has led out of it. */
  isOfPackage(file: string): boolean {
    return Object.values(this.resolutions).some((each) => each.file === file && each.foundAt)
  }

  /** The package.json files above a folder, the nearest first. They decide a file's format, and which package it is of. */
  packageFilesAbove(folder: string): string[] {
    if (!this.#packageFiles.has(folder)) {
      const parent = path.dirname(folder)
      const outer = parent === folder ? [] : this.packageFilesAbove(parent)
      const own = path.join(folder, 'package.json')
      this.#packageFiles.set(folder, this.observations.ask('content', own) ? [own, ...outer] : outer)
    }
    return this.#packageFiles.get(folder)!
  }

  /** A digest of the content of those files. */
  packageDigest(folder: string): string {
    if (!this.#packageDigests.has(folder)) {
      const digests = this.packageFilesAbove(folder).map((file) => this.observations.ask('content', file))
      this.#packageDigests.set(folder, digestOf(digests.join()))
    }
    return this.#packageDigests.get(folder)!
  }

  #plainTarget(importer: string, specifier: string): string | undefined {
    const { options, importMode } = this.project
    if (options.moduleSuffixes) return undefined
    const addsEndings = (): boolean => importMode !== 'node' || this.#modeOf(importer) === 'require'
    return plainTarget(this.observations, path.dirname(importer), specifier, addsEndings)
  }

  /** `fs` leads to no file, unless `paths` or a package has that name. Node's declarations import 130 such modules. */
  #isOnlyBuiltIn(folder: string, specifier: string): boolean {
    const hasPrefix = specifier.startsWith('node:')
    if (!hasPrefix && !isBuiltin(specifier)) return false
    const patterns = Object.keys(this.project.options.paths ?? {})
    if (patterns.some((pattern) => specifier.startsWith(pattern.split('*')[0]!))) return false
    return hasPrefix || !this.#mayBeInstalled(folder, specifier.split('/')[0]!)
  }

  #mayBeInstalled(folder: string, name: string): boolean {
    const exists = (...steps: string[]): boolean => this.observations.ask('kind', path.join(...steps)) !== ''
    const scope = this.#lookupFolder(folder)
    const packages = path.join(scope, 'node_modules')
    if (exists(packages) && (exists(packages, name) || exists(packages, '@types', name))) return true
    return path.dirname(scope) !== scope && this.#mayBeInstalled(path.dirname(scope), name)
  }

  #referencedFile(file: string): string {
    return path.extname(file) ? file : (withEnding(this.observations, file) ?? '')
  }

  /** The nearest folder with a package.json or a node_modules. A package's name means the same everywhere below it. */
  #lookupFolder(folder: string): string {
    if (!this.#lookupFolders.has(folder)) {
      const parent = path.dirname(folder)
      const has = (name: string): boolean => this.observations.ask('kind', path.join(folder, name)) !== ''
      const isOwnScope = parent === folder || has('package.json') || has('node_modules')
      this.#lookupFolders.set(folder, isOwnScope ? folder : this.#lookupFolder(parent))
    }
    return this.#lookupFolders.get(folder)!
  }

  /** The mode of an ordinary import in a file. */
  #modeOf(file: string): ImportMode {
    return this.#formatOf(file) ?? (this.project.importMode === 'require' ? 'require' : 'import')
  }

  /** The mode that a file's ending or its package demands, if any. */
  #formatOf(file: string): ImportMode | undefined {
    if (/\.m[jt]s$/.test(file)) return 'import'
    if (/\.c[jt]s$/.test(file)) return 'require'
    const followsNode = this.project.importMode === 'node'
    if (!followsNode && !isInstalled(file)) return undefined
    const type = this.#packageType(path.dirname(file))
    if (type === 'module') return 'import'
    return type === 'commonjs' || followsNode ? 'require' : undefined
  }

  #packageType(folder: string): unknown {
    const [file] = this.packageFilesAbove(folder)
    if (!file) return undefined
    if (!this.#packageTypes.has(file)) this.#packageTypes.set(file, typeFieldOf(file))
    return this.#packageTypes.get(file)
  }
}

function typeFieldOf(packageFile: string): unknown {
  try {
    return JSON.parse(readText(packageFile)!.replace(/^\uFEFF/, '')).type
  } catch {
    // The compiler passes over a package.json that it cannot read.
    return undefined
  }
}
