import type { Shape } from '../schema/shape/shape.js'
import type { TaggedMember } from '../schema/shape/union-tags.js'

/** What came of trying a value as one member of a union. */
export interface Trial {
  readonly fits: boolean
  /** Higher is better. If the value fits, this says how much of it is kept, and else how close it came. */
  readonly score: number
  /** How many parts of the value have a literal or a template that the member declares, and how many have another. */
  readonly literalHits: number
  readonly literalMisses: number
}

/** A member that a value's tags allow. */
export interface Candidate extends TaggedMember {
  /** How many of the value's keys it declares. */
  keyCount: number
}

export interface Choice<Result extends Trial> extends Candidate {
  trial: Result
}

/** What differs between reading a request and writing a response. */
export interface MemberTester<Result extends Trial> {
  narrow(members: Shape[], value: unknown): TaggedMember[]
  countKeys(member: Shape, value: unknown): number
  /** It must remember what it finds below the value, or nested unions would take exponential time. */
  tryMember(member: Shape, value: unknown): Result
  /** Whether a later candidate is worth trying, once the value is known to fit `first`. */
  mayKeepMore(later: Candidate, first: Choice<Result>): boolean
}

/**
 * Chooses the member of a union for a value. The check, the hydrator, the messages and the serializer all ask here.
 *
 * 1. The value's tags narrow the members.
 * 2. Those that declare most of its keys are tried first.
 * 3. Of the members that it fits, the one that keeps most of it is chosen.
 * 4. If it fits none, the closest is chosen, and its trial says so.
 *
 * There is no choice if the union has a discriminator, and the value has none of its literals. Generated code takes
 * a short cut for such a union: a `switch` on the discriminator, which leads to the same member.
 */
export function chooseMember<Result extends Trial>(
  members: Shape[],
  value: unknown,
  tester: MemberTester<Result>,
): Choice<Result> | undefined {
  let firstFit: Choice<Result> | undefined
  let best: Choice<Result> | undefined
  for (const candidate of candidatesOf(members, value, tester)) {
    if (firstFit && !tester.mayKeepMore(candidate, firstFit)) continue
    const { member, tagBits, keyCount } = candidate
    const choice = { member, tagBits, keyCount, trial: tester.tryMember(member, value) }
    if (choice.trial.fits) firstFit ??= choice
    if (!best || leadOf(choice, best) > 0) best = choice
  }
  return best
}

/** Members that declare equally many keys stay in the order of their declaration. */
export function candidatesOf(
  members: Shape[],
  value: unknown,
  tester: Pick<MemberTester<Trial>, 'narrow' | 'countKeys'>,
): Candidate[] {
  const candidates = tester
    .narrow(members, value)
    .map(({ member, tagBits }) => ({ member, tagBits, keyCount: tester.countKeys(member, value) }))
  if (candidates.length < 2) return candidates
  return candidates.sort((a, b) => b.keyCount - a.keyCount)
}

/** Above 0 if `one` is the better choice, and 0 if neither is. */
function leadOf(one: Choice<Trial>, other: Choice<Trial>): number {
  if (one.trial.fits !== other.trial.fits) return one.trial.fits ? 1 : -1
  if (!one.trial.fits) {
    if (one.tagBits !== other.tagBits) return one.tagBits - other.tagBits
    if (isMeantRatherThan(one.trial, other.trial)) return 1
    if (isMeantRatherThan(other.trial, one.trial)) return -1
    if (one.keyCount !== other.keyCount) return one.keyCount - other.keyCount
  }
  return one.trial.score - other.trial.score
}

/** A literal further inside says which member is meant, as a tag would: `'b'` in `['a', A] | ['b', B]`. */
function isMeantRatherThan(one: Trial, other: Trial): boolean {
  return one.literalHits > other.literalHits && one.literalMisses < other.literalMisses
}
