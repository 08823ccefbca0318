import { nodesOnCycles } from '../../graph/nodes-on-cycles.js'
import type { Goal, Need, Solver } from './solver.js'
import { TracedReason } from './traced-reason.js'

/** The most reasons that one goal lists. With no limit, a change to all of n linked types would cost n². */
export const mostReasons = 50

export interface Explanation<Reason> {
  /** The nearest reasons, each with its path. */
  reasons: TracedReason<Reason>[]
  hasMore: boolean
}

/** A reason on its way from the goal that it fails to the goals that need that one. */
interface Arrival<Reason> {
  goal: Goal<Reason>
  traced: TracedReason<Reason>
  /** What the reason was when it entered a cycle. A goal on the cycle takes each origin once. */
  origin: TracedReason<Reason>
}

/** The failed goals below some roots, and why each failed. */
export class FailureGraph<Reason extends { step: string }> {
  /** For each goal, those that fail because of it. */
  readonly #parents = new Map<Goal<Reason>, Need<Reason>[]>()
  readonly #onCycles: Set<Goal<Reason>>

  constructor(solver: Solver<Reason>, roots: Goal<Reason>[]) {
    for (const root of roots) {
      if (!solver.holds(root)) this.#parents.set(root, [])
    }
    // The loop also reaches the keys that it adds.
    for (const parent of this.#parents.keys()) {
      const plan = parent.plan!
      const needs = 'first' in plan ? [{ step: '', goal: plan.first }] : plan.needs
      for (const { step, goal } of needs) {
        if (solver.holds(goal)) continue
        if (!this.#parents.has(goal)) this.#parents.set(goal, [])
        this.#parents.get(goal)!.push({ step, goal: parent })
      }
    }
    this.#onCycles = nodesOnCycles(this.#parents.keys(), (goal) => this.#parentGoals(goal))
  }

  get reasons(): Reason[] {
    return [...this.#parents.keys()].flatMap(ownReasons)
  }

  /**
   * Passes the wanted reasons outward, one step at a time, so that all roots share the work. A reason is listed for
   * each path to it. Through types that refer to each other, only the shortest path counts.
   */
  explain(isWanted: (reason: Reason) => boolean): (goal: Goal<Reason>) => Explanation<Reason> {
    const listed = new Map<Goal<Reason>, Map<TracedReason<Reason>, TracedReason<Reason>>>()
    const overfull = new Set<Goal<Reason>>()
    let level = this.#firstArrivals(isWanted)
    while (level.length > 0) {
      const nextLevel: Arrival<Reason>[] = []
      // Of two paths of one length the same always wins, whatever else has changed. That keeps ids stable.
      const pending = level.sort(byPathDescending)
      while (pending.length > 0) {
        const { goal, traced, origin: earlierOrigin } = pending.pop()!
        const isOnCycle = this.#onCycles.has(goal)
        const origin = isOnCycle ? earlierOrigin : traced
        if (!listed.has(goal)) listed.set(goal, new Map())
        const byOrigin = listed.get(goal)!
        if (byOrigin.has(origin)) continue
        if (byOrigin.size === mostReasons) {
          overfull.add(goal)
          continue
        }
        byOrigin.set(origin, traced)
        for (const { step, goal: parent } of this.#parents.get(goal)!) {
          const further = step === '' ? traced : traced.behind(step)
          const arrival = { goal: parent, traced: further, origin: isOnCycle ? origin : further }
          if (step === '') pending.push(arrival)
          else nextLevel.push(arrival)
        }
      }
      level = nextLevel
    }
    for (const goal of overfull) {
      for (const parent of this.#parentGoals(goal)) overfull.add(parent)
    }
    return (goal) => ({ reasons: [...(listed.get(goal)?.values() ?? [])], hasMore: overfull.has(goal) })
  }

  #parentGoals(goal: Goal<Reason>): Goal<Reason>[] {
    return this.#parents.get(goal)!.map((parent) => parent.goal)
  }

  #firstArrivals(isWanted: (reason: Reason) => boolean): Arrival<Reason>[] {
    return [...this.#parents.keys()].flatMap((goal) => {
      const wanted = ownReasons(goal).filter(isWanted)
      const traces = wanted.map((reason) => new TracedReason(reason, reason.step))
      return traces.map((traced) => ({ goal, traced, origin: traced }))
    })
  }
}

function ownReasons<Reason>({ plan }: Goal<Reason>): Reason[] {
  return plan && 'reasons' in plan ? plan.reasons : []
}

function byPathDescending<Reason>(one: Arrival<Reason>, other: Arrival<Reason>): number {
  if (one.traced.pathKey === other.traced.pathKey) return 0
  return one.traced.pathKey < other.traced.pathKey ? 1 : -1
}
