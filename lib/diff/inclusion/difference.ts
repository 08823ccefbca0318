import type { AllOf, Goal, Need } from '../graph/solver.js'
import type { FlatSchema } from '../schema/alternative.js'

type DifferenceKind =
  /** `taken` has a rule that `sent` does not keep. Each gives the rule's value as text, if it has the rule. */
  | { kind: 'rule'; rule: string; sent: string | undefined; taken: string | undefined }
  | { kind: 'type'; sent: string; taken: string }
  /** A value of an enum, or a member of a union, that only `sent` has. */
  | { kind: 'member'; member: string }
  /** `taken` requires a field that `sent` may leave out. */
  | { kind: 'optional' }
  /** `taken` counts on a field that `sent` does not have. */
  | { kind: 'missing' }
  /** `taken` may count on keys that it does not name, and `sent` has none. */
  | { kind: 'otherKeys' }
  /** `sent` has a field that `taken` drops or refuses. */
  | { kind: 'undeclared' }
  /** Only `taken` refuses the fields that it does not declare. */
  | { kind: 'closed' }
  /** A keyword differs, and we cannot evaluate it. */
  | { kind: 'keyword'; keyword: string; fingerprint: string }
  | { kind: 'tooLarge' }

/** One reason why a schema, `taken`, may not accept all that another, `sent`, does. */
export type Difference = DifferenceKind & {
  /** The way from the compared schemas to the field that differs, or ''. */
  step: string
  /** False where we cannot tell whether a value is affected. */
  isCertain: boolean
}

export function certain(difference: DifferenceKind, step = ''): Difference {
  return { ...difference, step, isCertain: true }
}

export function uncertain(difference: DifferenceKind, step = ''): Difference {
  return { ...difference, step, isCertain: false }
}

/** The differences between two schemas themselves, and the comparisons of their parts. */
export type Conditions = AllOf<Difference>
export type InclusionGoal = Goal<Difference>
export type InclusionNeed = Need<Difference>

/** What each step of the comparison can ask of the whole. */
export interface InclusionContext {
  /** The goal that `taken` accepts all that `sent` does. */
  goal(sent: FlatSchema, taken: FlatSchema): InclusionGoal
  /** Whether two lists of schemas are written alike. */
  isSame(sent: unknown[], taken: unknown[]): boolean
}

/** `.name`, or `["first name"]` where a dot would mislead. */
export function stepToField(name: string): string {
  return /^[\p{L}\p{N}_$@-]+$/u.test(name) ? `.${name}` : `[${JSON.stringify(name)}]`
}
