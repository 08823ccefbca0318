import { Memo } from '../../../graph/memo.js'
import { onceForEach } from '../../../graph/once-for-each.js'
import {
  type Container,
  membersOfType,
  shapeOfPart,
  shapesOfPart,
} from '../../../schema/shape/follow-value.js'
import { fieldOfKey, restShapeOfKey } from '../../../schema/shape/key-shapes.js'
import { isAsync } from '../../../schema/shape/reachable.js'
import type { Shape, UnionShape } from '../../../schema/shape/shape.js'
import { bypassedOwners, narrowByTags, tagsOf } from '../../../schema/shape/union-tags.js'
import { type JsonType, jsonTypeOf } from '../../../schema/shape/union.js'
import { type Choice, chooseMember, type MemberTester } from '../../choose-member.js'
import { findLostKey, type LostKey } from './find-lost-key.js'
import { type Fit, measureAnew } from './measure-fit.js'

const withoutLibraries = onceForEach((members: Shape[]) => members.filter(({ library }) => !library))

/** The members of a union that have one JSON type, without those that a schema library validates. */
export function plainMembers(union: UnionShape, type: JsonType): Shape[] {
  return withoutLibraries(membersOfType(union, type))
}

const choices = new Memo<Choice<Fit> | undefined>()

/**
 * The member that a request's value is read as: `{ id, email }` and not `{ id }`, if an `email` was sent.
 * For an invalid value it is the closest member, if there is any.
 */
export function readUnion(union: UnionShape, value: unknown): Choice<Fit> | undefined {
  const members = plainMembers(union, jsonTypeOf(value))
  const choose = (): Choice<Fit> | undefined => chooseMember(members, value, testerOf(members))
  const hasParts = typeof value === 'object' && value !== null
  return hasParts ? choices.recall(union, value, choose) : choose()
}

/** For the generated check. It keeps no choice that the tags alone can make again, which spares a long list's memory. */
export function fitsUnion(union: UnionShape, value: unknown): boolean {
  const members = plainMembers(union, jsonTypeOf(value))
  const tagged = onlyTaggedMember(members, value)
  if (tagged) return testerOf(members).tryMember(tagged, value).fits
  return readUnion(union, value)?.trial.fits === true
}

/** The member of a value that is known to be valid. */
export function fittingMember(union: UnionShape, value: unknown): Shape | undefined {
  // A schema library's output may have replaced a tag by now.
  const tagged = isAsync(union) ? undefined : onlyTaggedMember(plainMembers(union, jsonTypeOf(value)), value)
  return tagged ?? readUnion(union, value)?.member
}

function onlyTaggedMember(members: Shape[], value: unknown): Shape | undefined {
  const candidates = narrowByTags(members, value, 'keys')
  return candidates.length === 1 ? candidates[0]!.member : undefined
}

const testerOf = onceForEach((members: Shape[]): MemberTester<Fit> => {
  // A discriminator has the last word, so the keys of the other members count as undeclared.
  const mayLoseKeys = members.length > 1 && !tagsOf(members).discriminator
  return {
    narrow: (all, value) => narrowByTags(all, value, 'keys'),
    countKeys,
    tryMember(member, value) {
      const fit = measureAnew(member, value)
      if (!mayLoseKeys || !fit.fits || fit.droppedCount === 0) return fit
      const lostKey =
        findLostKey(member, members, value as Container) ?? keyOfBypassed(members, member, value)
      return lostKey ? fit.withLostKey(lostKey) : fit
    },
    mayKeepMore(later, first) {
      if (first.trial.isUnchanged) return false
      // Rounding up gives back the half point of an index signature.
      return Math.ceil(later.keyCount) === Math.ceil(first.keyCount)
    },
  }
})

function keyOfBypassed(members: Shape[], member: Shape, value: unknown): LostKey | undefined {
  const owners = bypassedOwners(members, member, value)
  if (owners.length === 0) return undefined
  const isLost = (key: string): boolean => !shapeOfPart(member, key) && shapesOfPart(owners, key).length > 0
  return { path: [Object.keys(value as object).find(isLost)!], expected: [] }
}

/**
 * The number of a value's keys that a member would keep. One that needs its index signature for some loses half a
 * point, so that `{ id: int }` beats `Record<string, int>` for `{ id: 1 }`.
 */
export function countKeys(member: Shape, value: unknown): number {
  if (member.kind !== 'object') return 0
  let fieldCount = 0
  for (const { name } of member.fields) {
    if (Object.hasOwn(value as object, name)) fieldCount++
  }
  if (!member.rest) return fieldCount
  const isTakenByRest = (key: string): boolean => !fieldOfKey(member, key) && !!restShapeOfKey(member, key)
  const otherCount = Object.keys(value as object).filter(isTakenByRest).length
  if (otherCount === 0) return fieldCount
  return fieldCount + otherCount - 0.5
}
