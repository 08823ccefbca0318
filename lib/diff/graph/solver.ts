/** A goal that another depends on. `step` is the way there, such as `.address`, or '' for the same place. */
export interface Need<Reason> {
  step: string
  goal: Goal<Reason>
}

/** Holds if there is no reason against it, and all its needs hold. */
export interface AllOf<Reason> {
  reasons: Reason[]
  needs: Need<Reason>[]
}

/** Holds if one option does. They are tried in order, and the first explains a failure. */
export interface AnyOf<Reason> {
  first: Goal<Reason>
  others: Iterator<Goal<Reason>>
}

export type GoalPlan<Reason> = AllOf<Reason> | AnyOf<Reason>

/** A statement to prove. Its plan is made when the solver first needs it. */
export class Goal<Reason> {
  plan: GoalPlan<Reason> | undefined
  hasFailed = false
  /** The goals that count on this one. */
  readonly dependants: Goal<Reason>[] = []

  constructor(readonly makePlan: () => GoalPlan<Reason>) {}
}

/**
 * Decides goals that may depend on each other in circles, with no recursion.
 *
 * Each goal is assumed to hold until it fails, so `Tree` accepts `Tree` if nothing but `Tree` stands in the way. A
 * failure is passed to all who counted on the goal, so no answer rests on an assumption that turned out false.
 * A goal is planned once and fails at most once, so the work is in proportion to the goals and their needs.
 */
export class Solver<Reason> {
  readonly #unplanned: Goal<Reason>[] = []
  readonly #failures: Goal<Reason>[] = []
  #planCount = 0

  /** After `limit()` goals, each further one fails with the reason `tooMuchWork`. */
  constructor(
    readonly limit: () => number,
    readonly tooMuchWork: Reason,
  ) {}

  holds(goal: Goal<Reason>): boolean {
    this.#unplanned.push(goal)
    while (this.#failures.length > 0 || this.#unplanned.length > 0) {
      const failure = this.#failures.pop()
      if (failure) this.#tellDependants(failure)
      else this.#plan(this.#unplanned.pop()!)
    }
    return !goal.hasFailed
  }

  #plan(goal: Goal<Reason>): void {
    if (goal.plan) return
    const isOverLimit = ++this.#planCount > this.limit()
    const plan = isOverLimit ? { reasons: [this.tooMuchWork], needs: [] } : goal.makePlan()
    goal.plan = plan
    if ('first' in plan) {
      if (plan.first.hasFailed) this.#tryNextOption(goal, plan)
      else this.#countOn(goal, plan.first)
      return
    }
    if (plan.reasons.length > 0 || plan.needs.some((need) => need.goal.hasFailed)) return this.#fail(goal)
    for (const need of plan.needs) this.#countOn(goal, need.goal)
  }

  #countOn(dependant: Goal<Reason>, goal: Goal<Reason>): void {
    goal.dependants.push(dependant)
    this.#unplanned.push(goal)
  }

  #fail(goal: Goal<Reason>): void {
    if (goal.hasFailed) return
    goal.hasFailed = true
    this.#failures.push(goal)
  }

  #tellDependants(failure: Goal<Reason>): void {
    for (const dependant of failure.dependants) {
      const plan = dependant.plan!
      if ('first' in plan) this.#tryNextOption(dependant, plan)
      else this.#fail(dependant)
    }
  }

  #tryNextOption(goal: Goal<Reason>, { others }: AnyOf<Reason>): void {
    for (let next = others.next(); !next.done; next = others.next()) {
      if (!next.value.hasFailed) return this.#countOn(goal, next.value)
    }
    this.#fail(goal)
  }
}
