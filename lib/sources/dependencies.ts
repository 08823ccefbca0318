import path from 'node:path'
import { digestOf } from '../files/hash.js'
import type { ImportGraph } from './import-graph.js'
import type { ImportResolver } from './import-resolver.js'
import { filesToSearch, patternsOf, type ProjectSearch } from './project-search.js'
import type { SourceFiles } from './source-files.js'

/** The files that every class depends on. */
interface SharedFiles {
  files: Set<string>
  /** Their places in the program's order, rising. */
  positions: number[]
  fingerprint: string
  /** What each other file adds to a class's fingerprint. */
  lines: Map<string, string>
}

/**
 * What the types of a class can depend on. That is its own file, the files that declare something globally, the files
 * that a search of the project has found, and all that any of these import. The checker has no way to any other file.
 */
export class Dependencies {
  readonly #found = new Map<string, string[]>()
  readonly #candidates = new Map<string | undefined, string[]>()
  readonly #shared = new Map<string, SharedFiles>()
  readonly #digests = new Map<string, string>()

  constructor(
    /** The tsconfig's files, and those of classes that it leaves out. */
    readonly roots: string[],
    readonly graph: ImportGraph,
    readonly files: SourceFiles,
    readonly resolver: ImportResolver,
  ) {}

  /** The files that a search finds, in the program's order. */
  search(search: ProjectSearch): string[] {
    const text = JSON.stringify(search)
    if (!this.#found.has(text)) this.#found.set(text, this.matching(this.candidates(search), search))
    return this.#found.get(text)!
  }

  /** The files that a search goes through. */
  candidates({ using }: ProjectSearch): string[] {
    if (!this.#candidates.has(using)) this.#candidates.set(using, filesToSearch(this.graph, using))
    return this.#candidates.get(using)!
  }

  matching(files: string[], search: ProjectSearch): string[] {
    const patterns = patternsOf(search)
    const key = digestOf(JSON.stringify(search.patterns)).slice(0, 10)
    return files.filter((file) => this.files.matches(file, patterns, key))
  }

  /** All that the classes of these files depend on, if reading them takes these searches. */
  of(files: string[], searches: ProjectSearch[]): Set<string> {
    const shared = this.#sharedFiles(searches).files
    return new Set([...shared, ...this.graph.withImports(files, shared)])
  }

  /** A digest of the same: of each file's content, of where its imports lead, and of the files' order. */
  fingerprint(file: string, searches: ProjectSearch[]): string {
    const shared = this.#sharedFiles(searches)
    const own = this.graph.inOrder(this.graph.withImports([file], shared.files))
    return digestOf(`${shared.fingerprint} ${own.map((each) => this.#lineOf(each, shared)).join()}`)
  }

  /** A file's digest, and its place among the shared files. */
  #lineOf(file: string, { lines, positions }: SharedFiles): string {
    if (!lines.has(file))
      lines.set(file, `${this.#digestOf(file)} ${countBelow(positions, this.graph.positionOf(file))}`)
    return lines.get(file)!
  }

  #sharedFiles(searches: ProjectSearch[]): SharedFiles {
    const key = JSON.stringify(searches)
    if (!this.#shared.has(key)) {
      const found = searches.map((search) => this.search(search))
      const ordered = this.graph.inOrder(this.graph.withImports([...this.graph.globalFiles, ...found.flat()]))
      const digests = ordered.map((file) => this.#digestOf(file))
      const fingerprint = digestOf(JSON.stringify([this.resolver.project.options, key, found, digests]))
      const positions = ordered.map((file) => this.graph.positionOf(file))
      this.#shared.set(key, { files: new Set(ordered), positions, fingerprint, lines: new Map() })
    }
    return this.#shared.get(key)!
  }

  #digestOf(file: string): string {
    if (!this.#digests.has(file)) {
      const { digest, targets } = this.files.get(file)
      const packages = this.resolver.packageDigest(path.dirname(file))
      this.#digests.set(file, digestOf(`${file}\n${digest}\n${packages}\n${targets!.join('\n')}`))
    }
    return this.#digests.get(file)!
  }
}

/** How many numbers of a rising list are below a limit. */
function countBelow(rising: number[], limit: number): number {
  let low = 0
  let high = rising.length
  while (low < high) {
    const middle = (low + high) >> 1
    if (rising[middle]! < limit) low = middle + 1
    else high = middle
  }
  return low
}
