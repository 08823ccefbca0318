import { existsSync } from 'node:fs'
import type { API } from 'typescript/sync'
import { SourceNotFound } from '../diagnostics/errors.js'
import type { Observations } from '../files/observations.js'
import { type Emission, outputAmong, tsconfigOf } from '../files/outputs.js'
import type { ClassRole } from '../manifest/catalog.js'
import type { Manifest } from '../manifest/manifest.js'
import { Reflector } from './checker/reflector.js'
import { type RunningClass, findClass } from './find-class.js'
import { defaultProject, type Project, readProjects } from './project.js'
import { reflectClass } from './reflect-class.js'
import { createProgram, startApi } from './start-api.js'

/** A running type checker, which reflects classes into a manifest until it is closed. */
export class Compiler {
  /** The tsconfig's own project, and those that it refers to. */
  readonly projects: Project[]
  readonly #api: API
  readonly #extraFiles = new Set<string>()
  readonly #emissions = new Map<string, Emission[]>()
  #project: Project | undefined
  #reflector: Reflector | undefined

  constructor(
    readonly root: string,
    readonly tsconfig: string | undefined,
    readonly manifest: Manifest,
    readonly observations?: Observations,
  ) {
    this.#api = startApi(root, observations)
    try {
      this.projects = tsconfig ? readProjects(this.#api, tsconfig) : [defaultProject(root)]
    } catch (error) {
      this.close()
      throw error
    }
  }

  /** Whether the current program has all these files. */
  holds(files: string[]): boolean {
    return files.every((file) => this.#reflector?.program.getSourceFile(file))
  }

  /** Makes sure that the program holds these files, which the tsconfig may leave out. The first call picks the project. */
  include(files: string[], project?: Project): Reflector {
    if (this.#reflector && this.holds(files)) return this.#reflector
    for (const file of files) this.#extraFiles.add(file)
    this.#project ??= project ?? this.#projectFor(files[0]!)
    const { fileNames, options } = this.#project
    const roots = new Set([...fileNames, ...this.#extraFiles])
    // The tsconfig may list a file that does not exist yet.
    for (const file of roots) if (!existsSync(file)) this.observations?.ask('content', file)
    const program = createProgram(this.#api, [...roots], options)
    this.#reflector = new Reflector(program, this.root, this.manifest)
    return this.#reflector
  }

  /** The project that lists a file, or else the first that has files: a tsconfig may hold nothing but `references`. */
  #projectFor(file: string): Project {
    const listing = this.projects.find(({ fileNames }) => fileNames.includes(file))
    if (listing) return listing
    return this.projects.find(({ fileNames }) => fileNames.length > 0) ?? this.projects[0]!
  }

  /** Adds a running class to the manifest, and gives its value id. */
  reflect(running: RunningClass, role: ClassRole): string {
    const reflector = this.include([running.file])
    const source = reflector.program.getSourceFile(running.file)
    if (!source) throw new SourceNotFound(running.name, `the compiler cannot read ${running.file}.`)
    return reflectClass(reflector, findClass(reflector, source, running), role)
  }

  /** The compiled file that the nearest tsconfig has made of a source, if there is one. */
  outputOf(source: string): string | undefined {
    const tsconfig = tsconfigOf(source)
    const emissions = tsconfig ? this.emissionsOf(tsconfig) : []
    return outputAmong(emissions, source)
  }

  /** Which sources each project of a tsconfig compiles, and into which folder. */
  emissionsOf(tsconfig: string): Emission[] {
    if (!this.#emissions.has(tsconfig)) {
      const projects = tsconfig === this.tsconfig ? this.projects : readProjects(this.#api, tsconfig)
      this.#emissions.set(tsconfig, projects.map(emissionOf))
    }
    return this.#emissions.get(tsconfig)!
  }

  close(): void {
    this.#api.close()
  }
}

function emissionOf({ fileNames, options, folder }: Project): Emission {
  if (options.noEmit) return { fileNames, output: undefined }
  return { fileNames, output: options.outDir ?? folder }
}
