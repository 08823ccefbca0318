import type { API, Program } from 'typescript/sync'
import { SourceNotFound } from '../diagnostics/errors.js'
import type { Observations } from '../files/observations.js'
import type { ClassRole } from '../manifest/catalog.js'
import { ManifestMark, type ManifestPart } from '../manifest/manifest-part.js'
import type { Manifest } from '../manifest/manifest.js'
import { type ClassInputs, inputsOf } from '../sources/class-inputs.js'
import type { Dependencies } from '../sources/dependencies.js'
import type { ProjectSearch } from '../sources/project-search.js'
import type { Project } from '../sources/project.js'
import type { Resolution, ResolutionRequest, SourceTools } from '../sources/source-tools.js'
import { FileSearch } from './checker/file-search.js'
import { NotedDisk } from './checker/noted-disk.js'
import { Reflector } from './checker/reflector.js'
import { type RunningClass, findClass } from './find-class.js'
import { type LoadedProgram, loadProgram } from './load-program.js'
import { ObservedApi } from './observed-api.js'
import { prefetchControllers } from './prefetch-controllers.js'
import { defaultProject, readProjects } from './read-projects.js'
import { baseLinksOf, reflectClass } from './reflect-class.js'
import { resolveModules } from './resolve-modules.js'
import { type CompilerOptions, compilerOptionsOf, createProgram, startApi } from './start-api.js'

/** What one class has added to a manifest, and what that was read from. */
export interface ClassReading {
  part: ManifestPart
  inputs: ClassInputs
}

/** A process that keeps asking for other classes, as a run of many test files does, gets the whole project after so many. */
const maxNarrowPrograms = 6

/** The type checker, which reflects classes into a manifest. Its process starts when it is needed, and ends with `close`. */
export class Compiler implements SourceTools {
  /** The searches of the project that readers have made. */
  readonly searches = new Map<string, ProjectSearch>()
  /** Every file that a program has held. */
  readonly loadedFiles = new Set<string>()
  readonly #expectedFiles = new Set<string>()
  readonly #expectedSearches = new Map<string, ProjectSearch>()
  readonly disk = new NotedDisk(() => this.#loaded!)
  /** The files that `expect` has named since the last `read`. */
  #upcomingFiles: string[] = []
  #runningApi: API | undefined
  #observedApi: ObservedApi | undefined
  #loaded: LoadedProgram | undefined
  #reflector: Reflector | undefined
  #programs = 0

  constructor(
    readonly root: string,
    readonly manifest: Manifest,
  ) {}

  get isRunning(): boolean {
    return this.#runningApi !== undefined || this.#observedApi !== undefined
  }

  readProjects(tsconfig: string | undefined, observations: Observations): Project[] {
    return tsconfig ? readProjects(this.#observed(observations), tsconfig) : [defaultProject(this.root)]
  }

  resolve(requests: ResolutionRequest[], project: Project, observations: Observations): Resolution[] {
    return resolveModules(this.#observed(observations), requests, project)
  }

  /** Names classes' files and searches that are likely to follow, so that one program serves for all. */
  expect(files: string[], searches: ProjectSearch[]): void {
    this.#upcomingFiles = [...new Set(files)]
    for (const file of files) this.#expectedFiles.add(file)
    for (const search of searches) this.#expectedSearches.set(JSON.stringify(search), search)
  }

  /** Loads every file of the project. */
  loadAll(dependencies: Dependencies): Reflector {
    this.#load(dependencies, undefined)
    return this.#currentReflector()
  }

  /** Adds a running class to the manifest. If that fails, the manifest stays as it was. */
  read(dependencies: Dependencies, running: RunningClass, role: ClassRole): ClassReading {
    for (;;) {
      const reflector = this.#reflectorFor(dependencies, running.file)
      const mark = new ManifestMark(this.manifest)
      try {
        const part = readPart(reflector, running, role, mark)
        const searches = [...this.searches.values()]
        if (!reflector.search.hasMissedFiles) {
          // Not before the first class, whose searches may call for another program.
          const upcoming = this.#upcomingFiles.splice(0)
          if (role === 'controller' && upcoming.length > 1)
            prefetchControllers(this.#api(), reflector, upcoming)
          return { part, inputs: inputsOf(dependencies, running.file, searches, this.disk.looks) }
        }
      } catch (error) {
        if (!reflector.search.hasMissedFiles) {
          this.#undo(mark)
          throw error
        }
      }
      this.#undo(mark)
      this.#loadNeeded(dependencies)
    }
  }

  close(): void {
    this.#observedApi?.close()
    this.#observedApi = undefined
    this.#runningApi?.close()
    this.#runningApi = undefined
    this.#loaded = undefined
    this.#reflector = undefined
  }

  #observed(observations: Observations): API {
    this.#observedApi ??= new ObservedApi(this.root)
    return this.#observedApi.notingIn(observations)
  }

  #api(): API {
    this.#runningApi ??= startApi(this.root)
    return this.#runningApi
  }

  /** The reflector remembers nodes that refer to what is removed, so it goes too. */
  #undo(mark: ManifestMark): void {
    mark.undo()
    this.#reflector = undefined
  }

  #reflectorFor(dependencies: Dependencies, file: string): Reflector {
    this.#expectedFiles.add(file)
    const isLoaded = this.#loaded?.dependencies === dependencies && this.#loaded.files.has(file)
    if (!isLoaded) this.#loadNeeded(dependencies)
    return this.#currentReflector()
  }

  #currentReflector(): Reflector {
    if (!this.#reflector) {
      const { program, dependencies, files } = this.#loaded!
      const search = new FileSearch(program, dependencies, files, this.searches)
      this.#reflector = new Reflector(program, this.root, this.manifest, search, this.disk, (scripts) =>
        this.#loadScripts(scripts),
      )
    }
    return this.#reflector
  }

  #loadScripts(files: string[]): Program {
    const program = createProgram(this.#api(), files, scriptOptions(this.#loaded!))
    this.disk.noteProgram(program.getSourceFileNames())
    return program
  }

  #loadNeeded(dependencies: Dependencies): void {
    const searches = [...this.searches.values(), ...this.#expectedSearches.values()]
    if (this.#loaded && this.#loaded.dependencies !== dependencies) this.#programs = 0
    const isNarrow = this.#programs < maxNarrowPrograms
    this.#load(dependencies, isNarrow ? dependencies.of([...this.#expectedFiles], searches) : undefined)
  }

  #load(dependencies: Dependencies, only: ReadonlySet<string> | undefined): void {
    const earlier = this.#loaded
    this.#loaded = loadProgram(this.#api(), dependencies, only)
    this.disk.noteProgram(this.#loaded.program.getSourceFileNames())
    this.#reflector = undefined
    this.#programs++
    for (const file of this.#loaded.files) this.loadedFiles.add(file)
    // Only now, so that the new program could take over the files that were parsed already.
    earlier?.program.dispose()
  }
}

function readPart(
  reflector: Reflector,
  running: RunningClass,
  role: ClassRole,
  mark: ManifestMark,
): ManifestPart {
  const source = reflector.program.getSourceFile(running.file)
  if (!source) throw new SourceNotFound(running.name, `the compiler cannot read ${running.file}.`)
  const node = findClass(reflector, source, running)
  const id = reflectClass(reflector, node, role)
  return mark.partFor(id, role, role === 'dto' ? baseLinksOf(reflector, node) : [])
}

function scriptOptions({ dependencies }: LoadedProgram): CompilerOptions {
  return { ...compilerOptionsOf(dependencies.resolver.project), allowJs: true, types: [] }
}
