import type { ClassLikeDeclaration, Node, SourceFile } from 'typescript/ast'
import type { Reflector } from '../checker/reflector.js'
import { type PossibleThrow, idOf, keyOf, type ErrorExit, type ThrowContext } from './possible-throw.js'
import { functionThrows, orReported } from './function-throws.js'
import { calledExpression, codeIn, throwPointsOf } from './throw-points.js'
import { fetchSymbols } from './symbols.js'

interface CallGraphNode {
  read(scope: ThrowContext): PossibleThrow[]
  self?: ClassLikeDeclaration | undefined
  effects: Map<string, PossibleThrow>
  /** The entries that have asked about this one. */
  callers: Set<CallGraphNode>
}

const mostWays = 8
const deepest = 20

/** Nested `catch` clauses multiply the ways out for a callback's errors. Past a few, it is taken to get past all. */
function add(effects: Map<string, PossibleThrow>, effect: PossibleThrow): void {
  const free = { ...effect, handlers: [] }
  const [key, freeKey] = [keyOf(effect), keyOf(free)]
  if (effects.has(key) || effects.has(freeKey)) return
  const ways = key === freeKey ? 0 : [...effects.keys()].filter((each) => each.startsWith(freeKey)).length
  if (ways < mostWays) effects.set(key, effect)
  else effects.set(freeKey, free)
}

/**
 * What the functions of one program throw. Each is looked up once, and kept. Effects only ever grow, and flow
 * from callee to caller until nothing changes, so recursion and depth need no special care.
 */
export class CallGraph {
  readonly #entries = new Map<string, CallGraphNode>()
  readonly #stale = new Set<CallGraphNode>()
  readonly #files = new Set<Node>()
  #depth = 0

  constructor(readonly reflector: Reflector) {}

  /** The final results of several readings. */
  solve(readings: CallGraphNode['read'][]): PossibleThrow[][] {
    const roots = readings.map((read): CallGraphNode => ({ read, effects: new Map(), callers: new Set() }))
    for (const root of roots) this.#stale.add(root)
    for (const entry of this.#stale) this.#update(entry)
    return roots.map(({ effects }) => [...effects.values()])
  }

  /** A round trip costs more than many answers, so a file is fetched whole when it is first entered. */
  #fetch(file: SourceFile): void {
    if (this.#files.has(file)) return
    this.#files.add(file)
    const sites = codeIn(file).flatMap((code) => throwPointsOf(this.reflector, code))
    fetchSymbols(this.reflector, sites.map(calledExpression))
  }

  #update(entry: CallGraphNode): void {
    this.#stale.delete(entry)
    const { effects, self } = entry
    const before = effects.size
    const ask: ThrowContext['ask'] = (...question) => {
      const callee = this.#entryFor(...question)
      callee.callers.add(entry)
      return [...callee.effects.values()]
    }
    for (const effect of entry.read({ reflector: this.reflector, thisClass: self, ask })) add(effects, effect)
    if (effects.size > before) for (const caller of entry.callers) this.#stale.add(caller)
  }

  #entryFor(question: ErrorExit, code: Node, self?: ClassLikeDeclaration): CallGraphNode {
    const key = `${question} ${idOf(code)} ${self && idOf(self)}`
    let entry = this.#entries.get(key)
    if (!entry) {
      entry = {
        read: (scope) => orReported(scope, code, () => functionThrows(scope, question, code)),
        self,
        effects: new Map(),
        callers: new Set(),
      }
      this.#entries.set(key, entry)
      this.#stale.add(entry)
      this.#fetch(code.getSourceFile())
      // Read at once, it spares its caller a second reading. Far down, it waits, to spare the stack.
      if (this.#depth++ < deepest) this.#update(entry)
      this.#depth--
    }
    return entry
  }
}
