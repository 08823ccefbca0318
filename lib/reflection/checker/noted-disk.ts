import type { Dirent } from 'node:fs'
import path from 'node:path'
import { readText } from '../../files/hash.js'
import { entriesOf, type Observation } from '../../files/observations.js'
import { isCompilerLibrary } from '../../files/paths.js'
import type { Look } from '../../sources/class-inputs.js'
import type { Dependencies } from '../../sources/dependencies.js'

/**
 * A reader's only way to the disk. Each look is noted, and the restart cache and a stored manifest then depend on it.
 * Answers are shared, so a look counts for every class that is read later too.
 */
export class NotedDisk {
  readonly #looks = new Map<string, Look>()
  #list: Look[] = []

  constructor(
    /** Those of the current program. */
    readonly current: () => { dependencies: Dependencies; files: ReadonlySet<string> },
  ) {}

  /** The same list for as long as there is no new look. */
  get looks(): Look[] {
    if (this.#list.length !== this.#looks.size) this.#list = [...this.#looks.values()]
    return this.#list
  }

  /** Nothing where there is no such file. */
  readText(file: string): string | undefined {
    this.#noteFile(file)
    return readText(file)
  }

  entriesOf(folder: string): Dirent[] {
    this.#note('listing', folder)
    return entriesOf(folder)
  }

  /** Notes the files of a program that the import graph has not foreseen. The compiler has read them already. */
  noteProgram(files: readonly string[]): void {
    const { dependencies } = this.current()
    const { content } = dependencies.resolver.observations.answers
    for (const file of files.map((each) => path.normalize(each))) {
      if (content[file]) this.#noteFile(file)
      // It may have changed since, and so its digest proves nothing.
      else if (this.#noteFile(file)?.isRecent) dependencies.files.hasChangedMeanwhile = true
    }
  }

  /** A file that the checker has led to is a dependency anyway. */
  #noteFile(name: string): Observation | undefined {
    const file = path.normalize(name)
    const isKnown = isCompilerLibrary(file) || this.current().files.has(file)
    return isKnown ? undefined : this.#note('content', file)
  }

  #note(question: Look[0], place: string): Observation {
    const { observations } = this.current().dependencies.resolver
    this.#looks.set(`${question} ${place}`, [question, place, observations.ask(question, place)])
    return observations.answers[question][place]!
  }
}
