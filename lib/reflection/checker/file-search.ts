import path from 'node:path'
import type { SourceFile } from 'typescript/ast'
import type { Program } from 'typescript/sync'
import { isAppFile } from '../../files/is-app-file.js'
import type { Dependencies } from '../../sources/dependencies.js'
import { type ProjectSearch, projectSearch } from '../../sources/project-search.js'

/**
 * A reader's only way to files that the checker does not lead it to. The program holds just a part of the project, and
 * the restart cache must know what a class depends on, so no reader lists the program's files or reads the disk itself.
 */
export class FileSearch {
  /** A search has found a file that the program lacks. What was read since is void, and is read again in a wider one. */
  hasMissedFiles = false
  /** The file of the class being read. */
  subject = ''
  readonly #searches: Map<string, ProjectSearch>
  readonly #foundInLoadedFiles = new Map<string, string[]>()
  readonly #foundInImports = new Map<string, SourceFile[]>()

  constructor(
    readonly program: Program,
    readonly dependencies: Dependencies,
    /** The files that the program was made to hold. */
    readonly loaded: ReadonlySet<string>,
    /** Each search of the project is noted there. Answers are shared, so it counts for every class that is read later. */
    searches: Map<string, ProjectSearch>,
  ) {
    this.#searches = searches
  }

  /**
   * The app's files whose text matches all the patterns, whether anything imports them or not. With `using`, those
   * that can use that package are searched, in other packages too.
   *
   * An edit to one of these files, or to what it imports, makes every class dirty. So keep the patterns narrow.
   */
  inProject(patterns: RegExp[], using?: string): SourceFile[] {
    const search = projectSearch(patterns, using)
    this.#searches.set(JSON.stringify(search), search)
    const found = this.dependencies.search(search)
    if (found.some((file) => !this.loaded.has(file))) this.hasMissedFiles = true
    return this.#sourceFiles(found)
  }

  /** As `inProject`, among the files that the class being read depends on anyway. Keep no answer for another class. */
  inImports(patterns: RegExp[], using?: string): SourceFile[] {
    const search = projectSearch(patterns, using)
    const key = JSON.stringify([this.subject, search])
    if (!this.#foundInImports.has(key)) {
      const found = this.#inLoadedFiles(search)
      const imported = found.length > 0 ? this.dependencies.of([this.subject], []) : undefined
      this.#foundInImports.set(key, this.#sourceFiles(found.filter((file) => imported!.has(file))))
    }
    return this.#foundInImports.get(key)!
  }

  /** Most searches find nothing in the whole program, which spares going through the imports of each class. */
  #inLoadedFiles(search: ProjectSearch): string[] {
    const key = JSON.stringify(search)
    if (!this.#foundInLoadedFiles.has(key)) {
      const candidates = this.dependencies.candidates(search).filter((file) => this.loaded.has(file))
      this.#foundInLoadedFiles.set(key, this.dependencies.matching(candidates, search))
    }
    return this.#foundInLoadedFiles.get(key)!
  }

  /**
   * The text of each file of the app that the program happens to hold. Use it only to skip a question whose answer is
   * sure to be "no". The result must be the same with more files, since nothing records this.
   */
  loadedTexts(): string[] {
    return this.loadedAppFiles().map((file) => this.dependencies.files.textOf(file))
  }

  /** The names of those files, for a question that is asked about all at once. The same caution holds. */
  loadedAppFiles(pattern?: RegExp): string[] {
    const files = [...this.loaded].filter(isAppFile)
    return pattern ? files.filter((file) => pattern.test(this.dependencies.files.textOf(file))) : files
  }

  /** Whether one file imports another, at any depth. */
  leadsTo(importer: string, imported: string): boolean {
    return this.dependencies.graph.withImports([path.resolve(importer)]).has(path.resolve(imported))
  }

  /** Makes a class's file the subject. The compiler writes paths with forward slashes on every system. */
  focusOn({ fileName }: SourceFile): void {
    this.subject = path.resolve(fileName)
  }

  #sourceFiles(files: string[]): SourceFile[] {
    return files.flatMap((file) => this.program.getSourceFile(file) ?? [])
  }
}
