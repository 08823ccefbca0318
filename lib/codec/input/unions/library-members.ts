import type { Shape, UnionShape } from '../../../schema/shape/shape.js'
import { withoutNarrowing } from '../../../schema/shape/union-tags.js'
import { flatMembers } from '../../../schema/shape/union.js'
import { candidatesOf } from '../../choose-member.js'
import { hasType } from '../own-issues.js'
import { countKeys, readUnion } from './read-union.js'

/**
 * The members of a union whose schema libraries must be asked about a value, likeliest first. In
 * `z.infer<typeof Card> | BankTransfer`, there are none for a value that looks more like the plain class.
 */
export function libraryMembersFor(union: UnionShape, value: unknown): Shape[] {
  const libraryMembers = flatMembers(union).filter(({ library }) => library)
  if (libraryMembers.length === 0) return libraryMembers
  const ofSameType = libraryMembers.filter((member) => hasType(member, value))
  // A schema may take other values for a tag than its type lists, so tags rule none of them out.
  const likeliest = candidatesOf(ofSameType, value, { narrow: withoutNarrowing, countKeys })
  if (isPlainMemberLikelier(union, value, likeliest[0]?.keyCount)) return []

  // A schema may coerce, so the members of another JSON type are asked too, but last.
  const ranked = [...likeliest.map(({ member }) => member), ...libraryMembers]
  // The members of one schema, as of a `z.union`, share its validator. Asking it once is enough.
  return ranked.filter(
    (member, index) => ranked.findIndex(({ library }) => library === member.library) === index,
  )
}

/** A plain member that the value fits wins a tie of declared keys. One that it does not fit must declare more. */
function isPlainMemberLikelier(
  union: UnionShape,
  value: unknown,
  libraryKeyCount: number | undefined,
): boolean {
  const plain = readUnion(union, value)
  if (libraryKeyCount === undefined) return hasPlainMemberOfType(union, value)
  if (!plain) return false
  const lead = plain.keyCount - libraryKeyCount
  return plain.trial.fits ? lead >= 0 : lead > 0
}

function hasPlainMemberOfType(union: UnionShape, value: unknown): boolean {
  return flatMembers(union).some((member) => !member.library && hasType(member, value))
}
