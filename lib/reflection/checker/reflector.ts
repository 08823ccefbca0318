import path from 'node:path'
import type { Node } from 'typescript/ast'
import type { Checker, Program, Type } from 'typescript/sync'
import type { Manifest } from '../../manifest/manifest.js'
import type { TypeNode } from '../../manifest/type-node.js'
import type { FileSearch } from './file-search.js'
import type { NotedDisk } from './noted-disk.js'
import type { TypeWalk } from './type-walk.js'

/** The state of one compiler run, which fills one manifest. */
export class Reflector {
  readonly checker: Checker
  /** Object and union types that have been read for the current class, by the checker's type id and the rules that were written with it. */
  readonly finishedTypes = new Map<string, TypeNode>()
  /** Set while a type is being read. */
  walk: TypeWalk | undefined
  /** How many anonymous types of the current class have been given an id. */
  anonymousCount = 0
  /** The controller being read, which gives the type arguments of its base classes. */
  controller: Node | undefined
  readonly #types = new Map<Node, Type>()
  readonly #memos = new Map<object, Map<unknown, unknown>>()

  constructor(
    /** It holds only a part of the project. To look through files, use `search`. */
    readonly program: Omit<Program, 'getSourceFileNames' | 'getRootFileNames'>,
    readonly root: string,
    readonly manifest: Manifest,
    readonly search: FileSearch,
    readonly disk: NotedDisk,
    /** Loads some of a package's JavaScript, and what it imports. */
    readonly loadScripts: (files: string[]) => Program,
  ) {
    this.checker = program.getProject().checker
  }

  /**
   * Computes a value once for each key. Every question to the checker is a round trip to another process, so answers
   * are kept. `topic` keeps the callers apart, and is by custom the calling function.
   */
  memo<Value>(topic: object, key: unknown, compute: () => Value): Value {
    let answers = this.#memos.get(topic)
    if (!answers) {
      answers = new Map()
      this.#memos.set(topic, answers)
    }
    if (!answers.has(key)) answers.set(key, compute())
    return answers.get(key) as Value
  }

  /** Computes a fact about the whole program, such as its Drizzle tables, on the first call alone. */
  once<Value>(compute: (reflector: Reflector) => Value): Value {
    return this.memo(compute, undefined, () => compute(this))
  }

  /** A reflector for the names and values in some of a package's JavaScript. */
  ofScripts(files: string[]): Reflector {
    return new Reflector(
      this.loadScripts(files),
      this.root,
      this.manifest,
      this.search,
      this.disk,
      this.loadScripts,
    )
  }

  /** The type of a node. The checker is asked only once for each. */
  typeAt(node: Node): Type {
    return this.typesAt([node])[0]!
  }

  /** The types of several nodes, in one round trip for all that are not known yet. */
  typesAt(nodes: readonly Node[]): Type[] {
    const unknown = nodes.filter((node) => !this.#types.has(node))
    if (unknown.length > 0) {
      const types = this.checker.getTypeAtLocation(unknown)
      types.forEach((type, index) => this.#types.set(unknown[index]!, type))
    }
    return nodes.map((node) => this.#types.get(node)!)
  }

  /** The path of a node's file from the project's root, with forward slashes. */
  fileOf(node: Node): string {
    const { fileName } = node.getSourceFile()
    return this.memo(this.fileOf, fileName, () => path.relative(this.root, fileName).replaceAll('\\', '/'))
  }

  /** The line of a declaration's name, from 1. Its decorators may begin on an earlier line. */
  lineOf(node: Node): number {
    const named = (node as { name?: Node }).name ?? node
    return node.getSourceFile().getLineAndCharacterOfPosition(named.getStart()).line + 1
  }

  /** `src/user.ts@120`, which tells apart two declarations on one line. */
  place(node: Node): string {
    return `${this.fileOf(node)}@${node.pos}`
  }

  /** `src/user.ts:7`, as warnings and errors name a place. */
  at(node: Node): string {
    return `${this.fileOf(node)}:${this.lineOf(node)}`
  }
}
