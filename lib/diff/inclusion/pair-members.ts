import { groupBy } from '../../graph/group-by.js'
import { type Alternative, isLiteral, valuesOf } from '../schema/alternative.js'
import { itemAt, prefixLength } from '../schema/arrays.js'
import { keysOf } from '../schema/objects.js'
import { literalsOfField } from '../schema/overlap.js'
import { outlineOf } from './describe-values.js'
import type { InclusionContext } from './difference.js'

/**
 * Finds which member of one union became which of the other, so that a change is told as "`zip` is now required",
 * and not as a member that came and one that went. A member that is new, and a literal, has no counterpart.
 */
export function pairMembers(
  sentMembers: Alternative[],
  takenMembers: Alternative[],
  context: InclusionContext,
): Map<Alternative, Alternative> {
  const pairs = new Map<Alternative, Alternative>()
  const takenByType = byType(takenMembers)
  for (const [type, sent] of byType(sentMembers)) {
    const taken = takenByType.get(type) ?? []
    if (sent.length === 1 && taken.length === 1) pairs.set(sent[0]!, taken[0]!)
    else pairAmongSeveral(sent, taken, context, pairs)
  }
  return pairs
}

function byType(members: Alternative[]): Map<string, Alternative[]> {
  const withoutLiterals = members.filter((member) => !isLiteral(member))
  return groupBy(withoutLiterals, ({ type }) => type)
}

function pairAmongSeveral(
  sentMembers: Alternative[],
  takenMembers: Alternative[],
  context: InclusionContext,
  pairs: Map<Alternative, Alternative>,
): void {
  const free = new Set(takenMembers)
  const lookalikes = groupBy(takenMembers, outlineOf)
  const pairEach = (choose: (sent: Alternative) => Alternative | undefined): void => {
    for (const sent of sentMembers) {
      const taken = pairs.has(sent) ? undefined : choose(sent)
      if (!taken) continue
      pairs.set(sent, taken)
      free.delete(taken)
    }
  }
  const freeLookalikes = (sent: Alternative): Alternative[] =>
    (lookalikes.get(outlineOf(sent)) ?? []).filter((taken) => free.has(taken))

  const namesakes = groupBy(takenMembers.filter(componentOf), componentOf)
  pairEach((sent) =>
    namesakes.get(componentOf(sent))?.find((taken) => free.has(taken) && areNamesakes(sent, taken)),
  )
  pairEach((sent) => freeLookalikes(sent).find((taken) => areWrittenAlike(sent, taken, context)))
  pairEach((sent) => closest(sent, freeLookalikes(sent)) ?? freeLookalikes(sent)[0])
  pairEach((sent) => closest(sent, [...free]))

  // The last two are one member with other fields, unless a tag says that they are not.
  const [last, ...others] = sentMembers.filter((sent) => !pairs.has(sent))
  const [lastFree] = free
  if (last && others.length === 0 && free.size === 1 && !haveOtherTags(last, lastFree!))
    pairs.set(last, lastFree!)
}

/** Whether both are the component of one name, or lists of it. */
export function areNamesakes(sent: Alternative, taken: Alternative): boolean {
  const name = componentOf(sent)
  return name !== undefined && name === componentOf(taken) && !sent.cases
}

function componentOf(member: Alternative): string | undefined {
  const { type, parts, reader } = member
  if (type === 'object' && parts.length === 1) return reader.document.componentName(parts[0]!.written)
  if (type !== 'array' || prefixLength(member) > 0) return undefined
  const name = reader.document.componentName(itemAt(member, 0).written?.[0])
  return name && `${name}[]`
}

export function areWrittenAlike(sent: Alternative, taken: Alternative, context: InclusionContext): boolean {
  const written = ({ parts }: Alternative): unknown[] => parts.map((part) => part.written)
  return context.isSame(written(sent), written(taken))
}

function closest(sent: Alternative, candidates: Alternative[]): Alternative | undefined {
  let best: Alternative | undefined
  let bestScore = 0
  for (const taken of candidates) {
    const score = likeness(sent, taken)
    if (score <= bestScore) continue
    best = taken
    bestScore = score
  }
  return best
}

/** 0 for two that have nothing to do with each other. */
function likeness(sent: Alternative, taken: Alternative): number {
  if (sent.type === 'string') return hasPattern(sent) === hasPattern(taken) ? 2 : 1
  if (sent.type !== 'object') return 1
  if (haveOtherTags(sent, taken)) return 0
  const shared = keysOf(sent).names.filter((name) => keysOf(taken).key(name).isNamed)
  const bothAreRecords = keysOf(sent).otherKeys().length > 0 && keysOf(taken).otherKeys().length > 0
  return shared.length + (bothAreRecords ? 1 : 0)
}

function hasPattern(text: Alternative): boolean {
  return valuesOf(text, 'pattern').length > 0
}

function haveOtherTags(sent: Alternative, taken: Alternative): boolean {
  return keysOf(sent).names.some((name) => {
    const [sentValues, takenValues] = [literalsOfField(sent, name), literalsOfField(taken, name)]
    if (!sentValues || !takenValues) return false
    return !sentValues.some((value) => takenValues.includes(value))
  })
}
