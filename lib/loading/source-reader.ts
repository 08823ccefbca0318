import type { Emission } from '../files/outputs.js'
import type { ClassRole } from '../manifest/catalog.js'
import { addPart } from '../manifest/manifest-part.js'
import { emptyManifest, type Manifest } from '../manifest/manifest.js'
import type { ClassReading, Compiler } from '../reflection/compiler.js'
import type { RunningClass } from '../reflection/find-class.js'
import { stillHold } from '../sources/class-inputs.js'
import type { Dependencies } from '../sources/dependencies.js'
import { ProjectSources } from '../sources/project-sources.js'
import { emissionOf } from '../sources/project.js'
import { importCompiler } from './import-compiler.js'
import type { RestartCache } from './restart-cache.js'
import { timeSpent } from './stopwatch.js'

/** A class, and a text that stands for it in each process that runs the same code. */
export interface Wanted extends RunningClass {
  key: string
}

/** How long a compiler waits for the next app of a process that has made several, in milliseconds. */
const lingering = 2000

/** After a checkout, many files have new times and the same content. Saving those times spares reading them again. */
const manyFiles = 50

/** The readers with something to save, for a process that ends before its app is ready. */
const unsaved = new Set<SourceReader>()
// TypeScript ends its own processes at exit, perhaps before this, so they cannot be closed here.
process.once('exit', () => unsaved.forEach((reader) => reader.save()))

/** Fills a manifest for a project as it is now. A class is only read if what an earlier start read of it is out of date. */
export class SourceReader {
  readonly manifest: Manifest
  readonly #sources: ProjectSources
  readonly #cache: RestartCache | undefined
  /** What earlier starts have read. Some of it may be out of date. */
  #earlierReadings: Record<string, ClassReading>
  readonly #newReadings: Record<string, ClassReading> = {}
  /** The value ids of the classes that the manifest holds. */
  readonly #ids = new Map<string, string>()
  #compiler: Compiler | undefined
  #stops = 0
  #idle: NodeJS.Timeout | undefined
  #lastTask: Promise<unknown> = Promise.resolve()

  /** It starts with what a stored manifest or the restart cache knows, if it is given one. */
  constructor(
    readonly root: string,
    readonly tsconfig: string | undefined,
    { stored, cache }: { stored?: Manifest; cache?: RestartCache },
  ) {
    const entry = cache?.read()
    this.manifest = stored ?? emptyManifest()
    this.#cache = cache
    this.#sources = new ProjectSources(tsconfig, entry?.sources)
    this.#earlierReadings = entry?.readings ?? {}
  }

  /** Whether it has added any class to the manifest. */
  get hasClasses(): boolean {
    return this.#ids.size > 0
  }

  /** False once the project has changed on the disk. It then takes a new reader to see that. */
  isCurrent(): boolean {
    return this.#sources.isCurrent()
  }

  /** The projects of a tsconfig. `subject` is the class or value to name if the compiler is missing. */
  async emissions(tsconfig: string, subject: string): Promise<Emission[]> {
    const projects = await this.#inTurn(() => this.#sources.projectsOf(tsconfig, () => this.#start(subject)))
    return projects.map(emissionOf)
  }

  /** The value ids of classes, which the manifest then holds in this role. */
  reflect(classes: Wanted[], role: ClassRole): Promise<string[]> {
    const keyOf = ({ key }: Wanted): string => `${role} ${key}`
    return this.#inTurn(async () => {
      const fresh = classes.filter((each) => !this.#ids.has(keyOf(each)))
      if (fresh.length > 0) await this.#add(new Map(fresh.map((each) => [keyOf(each), each])), role)
      return classes.map((each) => this.#ids.get(keyOf(each))!)
    })
  }

  /**
   * Stops the compiler.
   * In a process that has had to start it twice, such as a run of tests, it first waits a while for another app.
   */
  release(): void {
    this.#sources.forgetExtraRoots()
    if (this.#stops === 0 || !this.#compiler?.isRunning) this.stop()
    else this.#idle ??= setTimeout(() => this.stop(), lingering).unref()
  }

  stop(): void {
    this.#wake()
    if (this.#compiler?.isRunning) this.#stops++
    this.#compiler?.close()
    this.#sources.files.forgetTexts()
    this.save()
  }

  save(): void {
    if (!unsaved.delete(this) || !this.#cache) return
    const sources = this.#sources.save()
    // The checker may have seen another version of a file than the one that the readings name.
    if (!sources || !this.#sources.isCurrent(this.#compiler?.loadedFiles ?? [])) return
    this.#earlierReadings = this.#cache.newerReadings() ?? this.#earlierReadings
    const { files } = this.#sources
    const stillOfUse = Object.entries(this.#earlierReadings).filter(
      ([, { inputs }]) => files.get(inputs.file).digest === inputs.digest,
    )
    this.#cache.write({ sources, readings: { ...Object.fromEntries(stillOfUse), ...this.#newReadings } })
  }

  async #add(classes: Map<string, Wanted>, role: ClassRole): Promise<void> {
    const wanted = [...classes.values()]
    const start = (): Promise<Compiler> => this.#start(wanted[0]!.name)
    const dependencies = await this.#sources.include(
      wanted.map(({ file }) => file),
      start,
    )
    if (this.#sources.files.takeReadCount() > manyFiles) unsaved.add(this)

    const valid = this.#validReadings(dependencies, [...classes.keys()])
    let compiler: Compiler | undefined
    // In order, as without a cache: a shared type is read with the first class that has it.
    for (const [key, each] of classes) {
      const earlier = valid.get(key)
      if (earlier && addPart(this.manifest, earlier.part)) {
        this.#ids.set(key, earlier.part.id)
        continue
      }
      if (!compiler) {
        compiler = await start()
        this.#announce(compiler, classes, valid)
      }
      const reading = compiler.read(dependencies, each, role)
      this.#newReadings[key] = reading
      this.#ids.set(key, reading.part.id)
    }
  }

  #validReadings(dependencies: Dependencies, keys: string[]): Map<string, ClassReading> {
    const valid = new Map<string, ClassReading>()
    for (const key of keys) {
      const reading = this.#earlierReadings[key]
      if (reading && stillHold(dependencies, reading.inputs)) valid.set(key, reading)
    }
    return valid
  }

  /** Tells the compiler which classes it may have to read, and which searches that took the last time. */
  #announce(compiler: Compiler, classes: Map<string, Wanted>, valid: Map<string, ClassReading>): void {
    const files = new Set<string>()
    // A class with a valid reading is read again if a type that it shares is no longer read before it.
    const held = new Set([...Object.keys(this.manifest.types), ...Object.keys(this.manifest.values)])
    for (const [key, { file }] of classes) {
      const part = valid.get(key)?.part
      const isSure = part && [...part.sharedTypes, ...part.sharedValues].every((id) => held.has(id))
      if (isSure) for (const id of [...Object.keys(part.types), ...Object.keys(part.values)]) held.add(id)
      else files.add(file)
    }
    const searches = Object.values(this.#earlierReadings).flatMap(({ inputs }) => inputs.searches)
    compiler.expect([...files], searches)
  }

  /** Apps that start together take turns, since each task waits in the middle for the compiler to be imported. */
  #inTurn<Result>(task: () => Promise<Result>): Promise<Result> {
    const result = this.#lastTask.then(() => timeSpent.reading.time(task))
    this.#lastTask = result.catch(() => {})
    return result
  }

  #wake(): void {
    clearTimeout(this.#idle)
    this.#idle = undefined
  }

  async #start(subject: string): Promise<Compiler> {
    const { Compiler } = await importCompiler(subject)
    this.#wake()
    unsaved.add(this)
    this.#compiler ??= new Compiler(this.root, this.manifest)
    return this.#compiler
  }
}
