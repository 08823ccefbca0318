import type { Shape, UnionShape } from '../../schema/shape/shape.js'
import { flatMembers } from '../../schema/shape/union.js'
import { candidatesFor, chooseMember } from './choose-member.js'
import { keyScore, sortByKeyScore } from './key-score.js'
import { hasType } from './own-issues.js'

/**
 * The members of a union whose schema libraries must be asked about a value, likeliest first. In
 * `z.infer<typeof Card> | BankTransfer`, there are none for a value that looks more like the plain class.
 */
export function libraryMembersFor(union: UnionShape, value: unknown): Shape[] {
  const libraryMembers = flatMembers(union).filter(({ library }) => library)
  if (libraryMembers.length === 0) return libraryMembers
  const ofSameType = libraryMembers.filter((member) => hasType(member, value))
  const likeliest = sortByKeyScore(ofSameType, value)
  if (isPlainMemberLikelier(union, value, likeliest[0])) return []

  // A schema may coerce, so the members of another JSON type are asked too, but last.
  const ranked = [...likeliest, ...libraryMembers]
  // The members of one schema, as of a `z.union`, share its validator. Asking it once is enough.
  return ranked.filter(
    (member, index) => ranked.findIndex(({ library }) => library === member.library) === index,
  )
}

/** A plain member that the value fits wins a tie of key scores. One that it does not fit must have the higher score. */
function isPlainMemberLikelier(union: UnionShape, value: unknown, libraryMember: Shape | undefined): boolean {
  const fitting = chooseMember(union, value)
  const plainMember = fitting ?? sortByKeyScore(candidatesFor(union, value), value)[0]
  if (!plainMember) return false
  if (!libraryMember) return true
  const lead = keyScore(plainMember, value) - keyScore(libraryMember, value)
  return fitting ? lead >= 0 : lead > 0
}
