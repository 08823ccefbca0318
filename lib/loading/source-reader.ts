import type { Emission } from '../files/outputs.js'
import type { ClassRole } from '../manifest/catalog.js'
import { emptyManifest, type Manifest } from '../manifest/manifest.js'
import type { Compiler } from '../reflection/compiler.js'
import type { RunningClass } from '../reflection/find-class.js'
import { importCompiler } from './import-compiler.js'
import type { Knowledge, RestartCache } from './restart-cache.js'

/** A class, and a text that stands for it in each process that runs the same code. */
export interface Wanted extends RunningClass {
  key: string
}

/** How long a compiler waits for the next app of a process that has made several, in milliseconds. */
const lingering = 2000

/** The readers with something to save, for a process that ends before its app is ready. */
const unsaved = new Set<SourceReader>()
// TypeScript ends its own processes at exit, perhaps before this, so they cannot be closed here.
process.once('exit', () => unsaved.forEach((reader) => reader.save()))

/** Answers from what is known of a project, and starts the compiler for the rest. */
export class SourceReader {
  readonly known: Knowledge
  #cache: RestartCache | undefined
  #compiler: Compiler | undefined
  #starts = 0
  #idle: NodeJS.Timeout | undefined

  /** It starts with what a stored manifest or the restart cache knows, if it is given one. */
  constructor(
    readonly root: string,
    readonly tsconfig: string | undefined,
    { stored, cache }: { stored?: Manifest; cache?: RestartCache },
  ) {
    this.#cache = cache
    this.known = cache?.read() ?? { manifest: stored ?? emptyManifest(), ids: {}, emissions: {} }
  }

  /** The projects of a tsconfig. `subject` is the class or value to name if the compiler is missing. */
  async emissions(tsconfig: string, subject: string): Promise<Emission[]> {
    return (this.known.emissions[tsconfig] ??= await this.#ask(subject, (compiler) =>
      compiler.emissionsOf(tsconfig),
    ))
  }

  /** The value ids of classes, which the manifest then holds in this role. */
  async reflect(classes: Wanted[], role: ClassRole): Promise<string[]> {
    const { ids } = this.known
    const fresh = classes.filter(({ key }) => !ids[`${role} ${key}`])
    const files = fresh.map(({ file }) => file)
    // A file that the last app's program lacks may be newer than that program, and so may its imports.
    if (this.#idle && !this.#compiler?.holds(files)) this.stop()
    if (fresh.length > 0) {
      await this.#ask(fresh[0]!.name, (compiler) => {
        compiler.include(files)
        for (const each of fresh) ids[`${role} ${each.key}`] = compiler.reflect(each, role)
      })
    }
    return classes.map(({ key }) => ids[`${role} ${key}`]!)
  }

  /**
   * Stops the compiler.
   * In a process that has had to start it twice, such as a run of tests, it first waits a while for another app.
   */
  release(): void {
    if (this.#starts < 2) this.stop()
    else if (this.#compiler) this.#idle ??= setTimeout(() => this.stop(), lingering).unref()
  }

  stop(): void {
    this.#wake()
    this.#compiler?.close()
    this.#compiler = undefined
    this.save()
  }

  save(): void {
    if (unsaved.delete(this)) this.#cache?.write(this.known)
  }

  #wake(): void {
    clearTimeout(this.#idle)
    this.#idle = undefined
  }

  async #ask<Answer>(subject: string, question: (compiler: Compiler) => Answer): Promise<Answer> {
    const { Compiler } = await importCompiler(subject)
    this.#wake()
    try {
      if (!this.#compiler) this.#starts++
      this.#compiler ??= new Compiler(
        this.root,
        this.tsconfig,
        this.known.manifest,
        this.#cache?.observations,
      )
      unsaved.add(this)
      return question(this.#compiler)
    } catch (error) {
      // The manifest may now hold half of a type.
      this.#cache = undefined
      throw error
    }
  }
}
