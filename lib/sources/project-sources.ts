// This folder knows a project's files without the checker: which there are, which imports which, and what has changed.
//
//   outline.ts          what a file's text says of its imports and its global declarations
//   source-files.ts     each file's outline and digest, kept while the file is unchanged
//   import-resolver.ts  the file that an import leads to
//   follow-imports.ts   from the tsconfig's files to an import-graph.ts of the whole program
//   dependencies.ts     the part of that graph which one class depends on, and its fingerprint

import { type Answers, Observations } from '../files/observations.js'
import { Dependencies } from './dependencies.js'
import { followImports } from './follow-imports.js'
import { ImportResolver, type SavedResolver } from './import-resolver.js'
import type { Project } from './project.js'
import { type SourceEntry, SourceFiles } from './source-files.js'
import type { LazyTools } from './source-tools.js'

/** `ProjectSources` as plain JSON. */
export interface SavedSources {
  configAnswers: Answers
  projects: Record<string, Project[]>
  /** With the compiler options that it resolved by, as JSON. */
  resolver?: SavedResolver & { options: string }
  files: Record<string, SourceEntry>
}

/** The files of one project at one moment. It takes from an earlier start whatever has not changed since. */
export class ProjectSources {
  readonly files: SourceFiles
  /** What the tsconfigs' projects rest on. */
  readonly configObservations: Observations
  /** The projects of each tsconfig that was read. An app without one has the empty key. */
  readonly #projects: Record<string, Project[]>
  readonly #earlier: SavedSources | undefined
  /** The files of classes that the tsconfig leaves out. */
  readonly #extraRoots = new Set<string>()
  #resolver: ImportResolver | undefined
  #dependencies: Dependencies | undefined

  constructor(
    readonly tsconfig: string | undefined,
    earlier?: SavedSources,
  ) {
    this.#earlier = earlier
    this.files = new SourceFiles(earlier?.files)
    const observations = new Observations(earlier?.configAnswers)
    const isSame = earlier && observations.stillHold()
    this.configObservations = isSame ? observations : new Observations()
    this.#projects = isSame ? earlier.projects : {}
  }

  /** The project of a tsconfig and those that it refers to, the nearest first. */
  async projectsOf(tsconfig: string | undefined, tools: LazyTools): Promise<Project[]> {
    const key = tsconfig ?? ''
    this.#projects[key] ??= (await tools()).readProjects(tsconfig, this.configObservations)
    return this.#projects[key]
  }

  /** The dependencies in a program that holds these files too. The first call picks the project. */
  async include(files: string[], tools: LazyTools, project?: Project): Promise<Dependencies> {
    this.#resolver ??= this.#resolverFor(project ?? (await this.#projectFor(files[0]!, tools)))
    const graph = this.#dependencies?.graph
    const holdsAll = graph && files.every((file) => graph.has(file))
    if (!this.#dependencies || !holdsAll)
      this.#dependencies = await this.#follow(this.#resolver, tools, files)
    return this.#dependencies
  }

  /** The classes that the tsconfig leaves out belong to one app. They are no part of the next app's program. */
  forgetExtraRoots(): void {
    this.#extraRoots.clear()
  }

  /** Whether the disk is still as it was found. `files` limits which sources are looked at. */
  isCurrent(files: Iterable<string> = this.files.entries.keys()): boolean {
    if (this.files.hasChangedMeanwhile || !this.configObservations.stillHold()) return false
    return this.files.areUntouched(files) && this.#resolver?.observations.stillHold() !== false
  }

  /** Nothing before the first `include`. */
  save(): SavedSources | undefined {
    if (!this.#resolver) return undefined
    const { observations, resolutions, project } = this.#resolver
    return {
      configAnswers: this.configObservations.answers,
      projects: this.#projects,
      resolver: { answers: observations.answers, resolutions, options: JSON.stringify(project.options) },
      files: Object.fromEntries(this.files.entries),
    }
  }

  async #follow(resolver: ImportResolver, tools: LazyTools, files: string[]): Promise<Dependencies> {
    for (const file of files) this.#extraRoots.add(file)
    const roots = [...new Set([...resolver.project.fileNames, ...this.#extraRoots])]
    const graph = await followImports(roots, this.files, resolver, tools)
    return new Dependencies(roots, graph, this.files, resolver)
  }

  /** The project that lists a file, or else the first that has files: a tsconfig may hold nothing but `references`. */
  async #projectFor(file: string, tools: LazyTools): Promise<Project> {
    const projects = await this.projectsOf(this.tsconfig, tools)
    const listing = projects.find(({ fileNames }) => fileNames.includes(file))
    if (listing) return listing
    return projects.find(({ fileNames }) => fileNames.length > 0) ?? projects[0]!
  }

  /** If any import may now lead elsewhere, all are resolved again. */
  #resolverFor(project: Project): ImportResolver {
    const saved = this.#earlier?.resolver
    if (saved?.options === JSON.stringify(project.options)) {
      const resolver = new ImportResolver(project, saved)
      if (resolver.observations.stillHold()) return resolver
    }
    for (const entry of Object.values(this.#earlier?.files ?? {})) entry.targets = undefined
    return new ImportResolver(project)
  }
}
