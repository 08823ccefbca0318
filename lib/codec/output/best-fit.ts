import { Memo, MemoScope } from '../../graph/memo.js'
import type { Rule } from '../../rules/rule.js'
import type { Container } from '../../schema/shape/follow-value.js'
import type { Shape } from '../../schema/shape/shape.js'
import { bypassedOwners, narrowByTags, withoutNarrowing } from '../../schema/shape/union-tags.js'
import { type Candidate, type Choice, chooseMember, type MemberTester, type Trial } from '../choose-member.js'
import { expectSameJson } from './expect-same-json.js'
import { TypeMismatch } from './type-mismatch.js'
import { misfits } from './write-scalars.js'

/** A generated function, which throws a `TypeMismatch` for a value that is not of its shape. */
type Serializer = (value: unknown) => string

/**
 * Which member a value is written as, if it fits several. `first`: the first in the list. `fullest`: the one that keeps
 * most of the value. `only`: all of them must write the same, or it is a `TypeMismatch`.
 */
export type MemberChoice = 'first' | 'fullest' | 'only'

/** More than any text is long. */
const weightOfAddedNull = 2 ** 30
const weightOfTemplateMiss = 2 ** 42

/** What came of writing a value as one shape. */
class Attempt implements Trial {
  readonly literalHits = 0
  readonly literalMisses = 0

  constructor(
    readonly result: string | TypeMismatch,
    readonly addedNulls = 0,
    readonly templateMisses = 0,
  ) {}

  get fits(): boolean {
    return typeof this.result === 'string'
  }

  /** A longer text keeps more of the value, unless it is only longer by a null. A deeper mismatch came closer. */
  get score(): number {
    if (typeof this.result !== 'string') return this.result.depth
    return (
      this.result.length - this.addedNulls * weightOfAddedNull - this.templateMisses * weightOfTemplateMiss
    )
  }

  /** Does what the serializer did: it counts the misfits, and gives the text or throws. */
  replay(): string {
    if (typeof this.result !== 'string') throw this.result
    misfits.addedNulls += this.addedNulls
    misfits.templateMisses += this.templateMisses
    return this.result
  }
}

function attempt(write: Serializer, value: unknown): Attempt {
  const { addedNulls, templateMisses } = misfits
  try {
    const text = write(value)
    return new Attempt(text, misfits.addedNulls - addedNulls, misfits.templateMisses - templateMisses)
  } catch (error) {
    if (error instanceof TypeMismatch) return new Attempt(error)
    throw error
  } finally {
    misfits.addedNulls = addedNulls
    misfits.templateMisses = templateMisses
  }
}

/** The unions whose members are being tried, each inside the one before. */
export const openUnions = { count: 0 }

/** Gives the text back. Inside a union, a member whose template it does not match is the last to be chosen. */
export function notingTemplate(template: Rule, text: string): string {
  if (openUnions.count > 0 && !template.test(text)) misfits.templateMisses++
  return text
}

/** Each member of an outer union writes the same inner values again, which would take exponential time. */
const attempts = new Memo<Attempt>()

/** Writes a value that several members of a union have in common, or gives what came of that before. */
export function writeOnce(shape: Shape, write: Serializer, value: unknown): string {
  const earlier = attempts.resultsOf(shape)
  if (!earlier.has(value)) earlier.set(value, attempt(write, value))
  return earlier.get(value)!.replay()
}

/** Writes values as members of one union that has no discriminator. */
export class UnionWriter implements MemberTester<Attempt> {
  constructor(
    private readonly members: Shape[],
    private readonly choice: MemberChoice,
    private readonly serializerOf: (member: Shape) => Serializer,
  ) {}

  write(value: Container): string {
    const isOutermost = openUnions.count === 0
    openUnions.count++
    try {
      if (isOutermost) return new MemoScope().run(() => this.#choose(value)).replay()
      const earlier = attempts.resultsOf(this)
      if (!earlier.has(value)) earlier.set(value, this.#choose(value))
      return earlier.get(value)!.replay()
    } finally {
      openUnions.count--
    }
  }

  #choose(value: Container): Attempt {
    if (this.choice === 'only') return this.#chooseOnly(value)
    const tagged = chooseMember(this.members, value, this)!
    if (tagged.tagBits === 0) return tagged.trial
    if (tagged.trial.fits) return this.#mismatchOfOwners(tagged.member, value) ?? tagged.trial
    const other = chooseMember(this.members, value, this.#ignoringTags(this.tryMember.bind(this)))!
    return other.trial.fits && mayFallThrough(tagged.member, other.member, value) ? other.trial : tagged.trial
  }

  /** For a value that fits `member`, but contradicts the members whose literal its tag is. */
  #mismatchOfOwners(member: Shape, value: Container): Attempt | undefined {
    const owners = bypassedOwners(this.members, member, value)
    if (owners.length === 0) return undefined
    const owner = chooseMember(owners, value, this.#ignoringTags(this.tryMember.bind(this)))!
    return owner.trial.fits || mayFallThrough(owner.member, member, value) ? undefined : owner.trial
  }

  #chooseOnly(value: Container): Attempt {
    const texts: string[] = []
    const tester = this.#ignoringTags((member) => {
      const trial = this.tryMember(member, value)
      if (typeof trial.result === 'string') texts.push(trial.result)
      return trial
    })
    const { trial } = chooseMember(this.members, value, tester)!
    for (const text of texts) expectSameJson(texts[0]!, text, value)
    return trial
  }

  #ignoringTags(tryMember: MemberTester<Attempt>['tryMember']): MemberTester<Attempt> {
    const countKeys = this.countKeys.bind(this)
    return { narrow: withoutNarrowing, countKeys, tryMember, mayKeepMore: this.mayKeepMore.bind(this) }
  }

  /** An index signature takes no tag here, since it would send every key of a value that has one by chance. */
  narrow(members: Shape[], value: unknown): ReturnType<typeof narrowByTags> {
    if (this.choice === 'first') return withoutNarrowing(members)
    return narrowByTags(members, value, 'fields')
  }

  countKeys(member: Shape, value: unknown): number {
    if (this.choice === 'first' || member.kind !== 'object') return 0
    let count = 0
    for (const { name } of member.fields) {
      if ((value as Container)[name] !== undefined) count++
    }
    return count
  }

  tryMember(member: Shape, value: unknown): Attempt {
    return attempt(this.serializerOf(member), value)
  }

  /**
   * A record would send every key, so it does not get a value that fits an object with required fields:
   * a `User | Record<string, string>` that is a `User` must still lose its password.
   */
  mayKeepMore(later: Candidate, { member, keyCount, trial }: Choice<Attempt>): boolean {
    if (this.choice !== 'fullest') return this.choice === 'only'
    if (member.kind === 'toJSON') return false
    if (later.keyCount === keyCount) return true
    if (trial.templateMisses > 0 && !isRecord(later.member)) return true
    if (member.kind !== 'object') return false
    if (member.fields.some(({ absent }) => absent === 'required')) return false
    return isRecord(later.member)
  }
}

/**
 * Whether a value that carries a member's tag, and does not fit that member, may be sent as another. Unlike a request,
 * a returned value may have keys that its type does not show. A row with `role: 'admin'` that lacks `rights` is a true
 * `{ id }` in `{ id } | { id; role: 'admin'; rights }`. One with invalid `rights` contradicts its type.
 */
function mayFallThrough(tagged: Shape, other: Shape, value: Container): boolean {
  if (tagged.kind !== 'object' || isRecord(other)) return true
  return tagged.fields.some(({ name, absent }) => absent === 'required' && value[name] === undefined)
}

function isRecord(shape: Shape): boolean {
  return shape.kind === 'object' && shape.rest !== undefined
}
