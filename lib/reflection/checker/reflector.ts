import path from 'node:path'
import type { Node } from 'typescript/ast'
import type { Checker, Program, Type } from 'typescript/sync'
import type { Manifest } from '../../manifest/manifest.js'
import type { TypeNode } from '../../manifest/type-node.js'

/** The state of one compiler run, which fills one manifest. */
export class Reflector {
  readonly checker: Checker
  /** Finished object and union types, by the checker's type id and the rules that were written with it. */
  readonly nodes = new Map<string, TypeNode>()
  /** Types being read. An anonymous one that is met again gets an `id`, and becomes a named type. */
  readonly open = new Map<string, { symbol?: number; id?: string }>()
  /** The controller being read, which gives the type arguments of its base classes. */
  controller: Node | undefined
  readonly #types = new Map<Node, Type>()
  readonly #memos = new Map<object, Map<unknown, unknown>>()

  constructor(
    readonly program: Program,
    readonly root: string,
    readonly manifest: Manifest,
  ) {
    this.checker = program.getProject().checker
  }

  /** Every question to the checker is a round trip to another process, so answers are kept. */
  memo<Value>(topic: object, key: unknown, compute: () => Value): Value {
    let answers = this.#memos.get(topic)
    if (!answers) this.#memos.set(topic, (answers = new Map()))
    if (!answers.has(key)) answers.set(key, compute())
    return answers.get(key) as Value
  }

  /** The types of several nodes, in one round trip for all that are not known yet. */
  typesAt(nodes: readonly Node[]): Type[] {
    const unknown = nodes.filter((node) => !this.#types.has(node))
    if (unknown.length > 0)
      this.checker.getTypeAtLocation(unknown).forEach((type, index) => this.#types.set(unknown[index]!, type))
    return nodes.map((node) => this.#types.get(node)!)
  }

  fileOf(node: Node): string {
    const { fileName } = node.getSourceFile()
    return this.memo(this.fileOf, fileName, () => path.relative(this.root, fileName).replaceAll('\\', '/'))
  }

  lineOf(node: Node): number {
    const named = (node as { name?: Node }).name ?? node
    return node.getSourceFile().getLineAndCharacterOfPosition(named.getStart()).line + 1
  }

  /** Unique to a node, which `at` is not. */
  place(node: Node): string {
    return `${this.fileOf(node)}@${node.pos}`
  }

  at(node: Node): string {
    return `${this.fileOf(node)}:${this.lineOf(node)}`
  }
}
