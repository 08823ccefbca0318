export interface ImportNode {
  /** The files that it brings into the program, in order. */
  imports: string[]
  /** Files that it may depend on, if something else brings them in. */
  mayUse: string[]
  isGlobal: boolean | undefined
}

/** The files of a whole program, and which imports which. */
export class ImportGraph {
  /** In the compiler's order: each file comes after those that it imports. */
  readonly files: string[] = []
  /** The files that may change types without being imported. */
  readonly globalFiles: string[]
  readonly #nodes: Map<string, ImportNode>
  readonly #positions = new Map<string, number>()
  /** The file through which the compiler first meets each, in the order in which it does. A root has none. */
  readonly #firstImporters = new Map<string, string | undefined>()
  readonly #packageIds: Map<string | undefined, string | undefined>
  readonly #firstCopies = new Map<string, string>()

  constructor(
    roots: string[],
    nodes: Map<string, ImportNode>,
    packageIds: Map<string | undefined, string | undefined>,
  ) {
    this.#nodes = nodes
    this.#packageIds = packageIds
    for (const root of roots) this.#visit(root)
    this.globalFiles = this.files.filter((file) => nodes.get(file)!.isGlobal)
  }

  has(file: string): boolean {
    return this.#positions.has(file)
  }

  /** These files and all that they import, directly or not. Those in `known` and behind them are left out. */
  withImports(files: Iterable<string>, known?: ReadonlySet<string>): Set<string> {
    const found = new Set<string>()
    const add = (file: string): void => {
      if (this.has(file) && !known?.has(file)) found.add(file)
    }
    for (const file of files) add(file)
    // A set's loop also visits what is added on the way.
    for (const file of found) {
      const { imports, mayUse } = this.#nodes.get(file)!
      imports.forEach(add)
      mayUse.forEach(add)
    }
    return found
  }

  /** These files and all that import them, directly or not. */
  withImporters(files: string[]): Set<string> {
    const found = new Set(files)
    // One pass does it, unless imports form a circle.
    for (let count = 0; count < found.size;) {
      count = found.size
      for (const file of this.files) {
        if (found.has(file)) continue
        if (this.#nodes.get(file)!.imports.some((imported) => found.has(imported))) found.add(file)
      }
    }
    return found
  }

  /** The files through which the compiler first comes to this one, the nearest first. */
  wayTo(file: string): string[] {
    const way: string[] = []
    for (let step = this.#firstImporters.get(file); step; step = this.#firstImporters.get(step))
      way.push(step)
    return way
  }

  positionOf(file: string): number {
    return this.#positions.get(file)!
  }

  inOrder(files: Iterable<string>): string[] {
    const positions = Uint32Array.from(files, (file) => this.positionOf(file)).sort()
    return Array.from(positions, (position) => this.files[position]!)
  }

  /**
   * The roots of a program that holds just these files, which `withImports` gave, in the order that the whole program has.
   * The checker sorts fields and the members of unions by that order, so it shows in the document.
   */
  rootsOf(files: ReadonlySet<string>): string[] {
    const roots: string[] = []
    for (const [file, importer] of this.#firstImporters) {
      if (files.has(file) && (!importer || !files.has(importer))) roots.push(file)
    }
    return roots
  }

  /** Depth first, as the compiler goes. A chain of imports may be longer than the call stack allows. */
  #visit(root: string): void {
    const stack: { file: string; next: number }[] = []
    const enter = (file: string, importer?: string): void => {
      if (this.#firstImporters.has(file) || !this.#nodes.has(file)) return
      this.#firstImporters.set(file, importer)
      stack.push({ file, next: 0 })
    }
    enter(root)
    while (stack.length > 0) {
      const top = stack.at(-1)!
      const node = this.#nodes.get(top.file)!
      if (top.next < node.imports.length) {
        enter(this.#firstCopyOf(node, top.next), top.file)
        top.next++
      } else {
        this.#positions.set(top.file, this.files.length)
        this.files.push(top.file)
        stack.pop()
      }
    }
  }

  /**
   * Where one version of a package is installed twice, the compiler reads only the copy that it meets first. It does
   * so only if that copy is imported by name, and so its importer is needed too.
   */
  #firstCopyOf(node: ImportNode, index: number): string {
    const imported = node.imports[index]!
    const packageId = this.#packageIds.get(imported)
    if (!packageId) return imported
    if (!this.#firstCopies.has(packageId)) this.#firstCopies.set(packageId, imported)
    const first = this.#firstCopies.get(packageId)!
    if (first === imported) return imported

    node.imports[index] = first
    const importer = this.#firstImporters.get(first)
    if (importer) node.mayUse.push(importer)
    return first
  }
}
