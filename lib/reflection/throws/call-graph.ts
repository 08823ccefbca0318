import type { ClassLikeDeclaration, Node, SourceFile } from 'typescript/ast'
import type { Reflector } from '../checker/reflector.js'
import { calledExpression } from '../names/expression-syntax.js'
import { nodeId } from '../names/node-id.js'
import { prefetchNames } from '../names/resolve-name.js'
import { functionThrows } from './function-throws.js'
import { type ErrorExit, type PossibleThrow, type ThrowContext, throwKey } from './possible-throw.js'
import { throwPointsOf, topLevelCode } from './throw-points.js'

type ReadThrows = (context: ThrowContext) => PossibleThrow[]

/** One function, as it runs for one class. */
interface CallGraphNode {
  read: ReadThrows
  thisClass: ClassLikeDeclaration | undefined
  /** What has been found so far, by `throwKey`. */
  throws: Map<string, PossibleThrow>
  /** The nodes that have asked about this one, and must be read again when it gains a throw. */
  callers: Set<CallGraphNode>
}

/** How many callees are read one inside the other. Deeper ones wait their turn, to spare the stack. */
const maxNestedReads = 20

/** How many different sets of handlers are kept for one throw. */
const maxHandlerSets = 8

/**
 * What the functions of one program throw. A function's list only ever grows, and each time that it does, its
 * callers are read again, until nothing changes. So recursion needs no special care.
 */
export class CallGraph {
  readonly #nodes = new Map<string, CallGraphNode>()
  readonly #toRead = new Set<CallGraphNode>()
  #nestedReads = 0

  constructor(readonly reflector: Reflector) {}

  /** Runs each function until its result is final, and gives those results. */
  solve(reads: ReadThrows[]): PossibleThrow[][] {
    const roots = reads.map((read) => this.#addNode(read, undefined))
    // The loop also visits what is added to the set while it runs.
    for (const node of this.#toRead) this.#read(node)
    return roots.map(({ throws }) => [...throws.values()])
  }

  #addNode(read: ReadThrows, thisClass: ClassLikeDeclaration | undefined): CallGraphNode {
    const node: CallGraphNode = { read, thisClass, throws: new Map(), callers: new Set() }
    this.#toRead.add(node)
    return node
  }

  #read(node: CallGraphNode): void {
    this.#toRead.delete(node)
    const countBefore = node.throws.size
    for (const thrown of node.read(this.#contextFor(node))) addThrow(node.throws, thrown)
    if (node.throws.size === countBefore) return
    for (const caller of node.callers) this.#toRead.add(caller)
  }

  #contextFor(caller: CallGraphNode): ThrowContext {
    return {
      reflector: this.reflector,
      thisClass: caller.thisClass,
      errorsLeaving: (code, exit, thisClass) => {
        const callee = this.#nodeFor(code, exit, thisClass)
        callee.callers.add(caller)
        return [...callee.throws.values()]
      },
    }
  }

  #nodeFor(code: Node, exit: ErrorExit, thisClass: ClassLikeDeclaration | undefined): CallGraphNode {
    const key = `${exit} ${nodeId(code)} ${thisClass && nodeId(thisClass)}`
    const known = this.#nodes.get(key)
    if (known) return known

    const node = this.#addNode((context) => functionThrows(context, code, exit), thisClass)
    this.#nodes.set(key, node)
    prefetchCallees(this.reflector, [code.getSourceFile()])
    // A callee that is read at once spares its caller a second reading.
    if (this.#nestedReads < maxNestedReads) {
      this.#nestedReads++
      this.#read(node)
      this.#nestedReads--
    }
    return node
  }
}

const prefetchedFiles = (): Set<SourceFile> => new Set()

/** A round trip to the checker costs more than many answers, so all callees of these files are resolved in one. */
export function prefetchCallees(reflector: Reflector, files: SourceFile[]): void {
  const prefetched = reflector.once(prefetchedFiles)
  const code = files.filter((file) => !prefetched.has(file)).flatMap(topLevelCode)
  for (const file of files) prefetched.add(file)
  const points = code.flatMap((each) => throwPointsOf(reflector, each))
  prefetchNames(reflector, points.map(calledExpression))
}

/**
 * A callback's error is kept once for each set of `catch` clauses that it may meet, and nested clauses multiply
 * those sets. Past a few, the error is taken to get past them all.
 */
function addThrow(throws: Map<string, PossibleThrow>, thrown: PossibleThrow): void {
  const unhandled = { ...thrown, handlers: [] }
  const unhandledKey = throwKey(unhandled)
  if (throws.has(unhandledKey)) return

  const key = throwKey(thrown)
  if (throws.has(key)) return
  const hasRoom = key === unhandledKey || countKeys(throws, unhandledKey) < maxHandlerSets
  if (hasRoom) throws.set(key, thrown)
  else throws.set(unhandledKey, unhandled)
}

function countKeys(throws: Map<string, PossibleThrow>, prefix: string): number {
  return [...throws.keys()].filter((key) => key.startsWith(prefix)).length
}
