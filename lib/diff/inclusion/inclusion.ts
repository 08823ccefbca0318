import { PairMap } from '../graph/pair-map.js'
import { type AnyOf, Goal } from '../graph/solver.js'
import { type Alternative, type FlatSchema, isLiteral } from '../schema/alternative.js'
import { mayAllow } from '../schema/literals.js'
import { indexOf, mayHaveValues } from '../schema/overlap.js'
import { compareArrays } from './compare-arrays.js'
import { compareObjects } from './compare-objects.js'
import { compareOpaqueKeywords } from './compare-opaque-keywords.js'
import { compareNumbers, compareTexts, compareUncheckedRules } from './compare-scalars.js'
import { describeMember, describeTypes } from './describe-values.js'
import {
  certain,
  type Conditions,
  type Difference,
  type InclusionContext,
  type InclusionGoal,
  uncertain,
} from './difference.js'
import { areWrittenAlike, pairMembers } from './pair-members.js'
import { removedFields } from './removed-fields.js'
import { splitAmong, splitByTag } from './split-alternative.js'
import { UnionPairing } from './union-pairing.js'

const nothingToProve: Conditions = { reasons: [], needs: [] }

/** Turns "does `taken` accept all that `sent` does?" into goals for the solver, one for each pair that it meets. */
export class Inclusion implements InclusionContext {
  readonly #schemaGoals = new PairMap<FlatSchema, InclusionGoal>()
  readonly #alternativeGoals = new PairMap<Alternative, InclusionGoal>()

  constructor(readonly isSameSchema: (sent: unknown, taken: unknown) => boolean) {}

  goal(sent: FlatSchema, taken: FlatSchema): InclusionGoal {
    return this.#schemaGoals.ensure(sent, taken, () => new Goal(() => this.#compareSchemas(sent, taken)))
  }

  isSame(sent: unknown[], taken: unknown[]): boolean {
    return sent.length === taken.length && sent.every((each, index) => this.isSameSchema(each, taken[index]))
  }

  /** Each alternative of `sent` must find a place in `taken`. */
  #compareSchemas(sent: FlatSchema, taken: FlatSchema): Conditions {
    if (sent.written && taken.written && this.isSame(sent.written, taken.written)) return nothingToProve
    if (sent.isTooLarge || taken.isTooLarge) return { reasons: [uncertain({ kind: 'tooLarge' })], needs: [] }

    const takenTypes = new Set(taken.alternatives.map(({ type }) => type))
    const all = sent.alternatives.filter(mayHaveValues)
    const open = all.filter((each) => takenTypes.has(each.type) && !isListedIn(taken, each))
    const members = open.flatMap((each) => splitByTag(each, taken))
    const pairs = pairMembers(members, taken.alternatives.filter(mayHaveValues), this)
    const union = new UnionPairing(taken, pairs, this)
    const needs = members.map((member) => ({
      step: '',
      goal: this.#memberGoal(member, union, pairs.get(member)),
    }))

    const reasons = all[0]?.reader.direction === 'output' ? removedFields(members, pairs) : []
    if (all.some(({ type }) => !takenTypes.has(type)))
      reasons.push(certain({ kind: 'type', sent: describeTypes(sent), taken: describeTypes(taken) }))
    if (sent.written && sent.ofMembers !== taken.ofMembers)
      reasons.push(
        uncertain({ kind: 'rule', rule: 'mark on a member', sent: sent.ofMembers, taken: taken.ofMembers }),
      )
    return { reasons, needs }
  }

  /** That one alternative fits its counterpart, or another member of `taken`, or several of them piece by piece. */
  #memberGoal(sent: Alternative, taken: UnionPairing, counterpart?: Alternative): InclusionGoal {
    return new Goal((): AnyOf<Difference> => {
      const closest = isLiteral(sent) ? indexOf(taken.schema).overlapping(sent)[0] : counterpart
      const first = closest
        ? this.#alternativeGoal(sent, closest)
        : failing(() => withoutPlace(sent, taken.schema))
      return { first, others: this.#otherOptions(sent, taken, counterpart) }
    })
  }

  *#otherOptions(
    sent: Alternative,
    taken: UnionPairing,
    counterpart?: Alternative,
  ): Generator<InclusionGoal> {
    const candidates = taken.candidatesFor(sent, counterpart)
    for (const candidate of candidates) yield this.#alternativeGoal(sent, candidate)
    const pieces = splitAmong(sent, candidates, counterpart)
    const needs = pieces.map((piece) => ({ step: '', goal: this.#memberGoal(piece, taken, counterpart) }))
    if (needs.length > 0) yield new Goal(() => ({ reasons: [], needs }))
  }

  #alternativeGoal(sent: Alternative, taken: Alternative): InclusionGoal {
    return this.#alternativeGoals.ensure(
      sent,
      taken,
      () => new Goal(() => this.#compareAlternatives(sent, taken)),
    )
  }

  /** Both have one type. */
  #compareAlternatives(sent: Alternative, taken: Alternative): Conditions {
    const isRefused = isLiteral(sent) ? !mayAllow(taken, sent.literal!) : isLiteral(taken)
    if (isRefused) return { reasons: [certain({ kind: 'member', member: describeMember(sent) })], needs: [] }
    if (areWrittenAlike(sent, taken, this)) return nothingToProve
    const { reasons, needs } = this.#compareRulesOfType(sent, taken)
    const others = [...compareUncheckedRules(sent, taken), ...compareOpaqueKeywords(sent, taken, this)]
    return { reasons: [...reasons, ...others], needs }
  }

  #compareRulesOfType(sent: Alternative, taken: Alternative): Conditions {
    if (isLiteral(sent)) return nothingToProve
    if (sent.type === 'object') return compareObjects(sent, taken, this)
    if (sent.type === 'array') return compareArrays(sent, taken, this)
    const reasons = sent.type === 'number' ? compareNumbers(sent, taken) : compareTexts(sent, taken)
    return { reasons, needs: [] }
  }
}

/** Whether both have a literal, with no keyword beside it. Most values of an enum need no more than this. */
function isListedIn(taken: FlatSchema, sent: Alternative): boolean {
  if (!isLiteral(sent) || sent.parts.length > 0) return false
  const overlapping = indexOf(taken).overlapping(sent)
  return overlapping.some(({ parts }) => parts.length === 0)
}

function failing(reason: () => Difference): InclusionGoal {
  return new Goal(() => ({ reasons: [reason()], needs: [] }))
}

/** Why an alternative has no counterpart among those of its type. */
function withoutPlace(sent: Alternative, taken: FlatSchema): Difference {
  const ofType = taken.alternatives.filter(({ type }) => type === sent.type)
  if (isLiteral(sent) || !ofType.every(isLiteral))
    return certain({ kind: 'member', member: describeMember(sent) })
  const values = ofType.map(describeMember).sort().join(', ')
  return certain({ kind: 'rule', rule: 'enum', sent: undefined, taken: values })
}
