import type { Alternative } from '../schema/alternative.js'
import { keysOf } from '../schema/objects.js'
import { mayOverlap } from '../schema/overlap.js'
import { certain, type Difference, stepToField } from './difference.js'

/**
 * The optional fields that a client knows and no longer gets. Each response is still valid, but its reader has lost
 * something. A member with no counterpart may have taken a field over, as when one object is split into two.
 */
export function removedFields(
  sentMembers: Alternative[],
  pairs: Map<Alternative, Alternative>,
): Difference[] {
  const unpaired = sentMembers.filter((member) => member.type === 'object' && !pairs.has(member))
  return [...pairs].flatMap(([sent, taken]) => {
    if (sent.type !== 'object') return []
    const isRemoved = (name: string): boolean => {
      const { isDeclared, isRequired } = keysOf(taken).key(name)
      if (!isDeclared || isRequired || keysOf(sent).key(name).isDeclared) return false
      return !unpaired.some((other) => keysOf(other).key(name).isDeclared && mayOverlap(other, taken))
    }
    const names = keysOf(taken).names.filter(isRemoved)
    return names.map((name) => certain({ kind: 'missing' }, stepToField(name)))
  })
}

/**
 * Whether `other` would take a response only by ignoring what matters in it. `{ b?: int }` takes `{ a: 1 }`, yet a
 * client of `{ a: string } | { b?: int }` expects text in `a`. And to a client that knows no `a`, that is a new member.
 */
export function fitsOnlyByIgnoring(
  sent: Alternative,
  other: Alternative,
  counterpart?: Alternative,
): boolean {
  if (sent.type !== 'object' || sent.reader.direction === 'input' || other === counterpart) return false
  const names = keysOf(sent).names.filter((name) => keysOf(sent).key(name).mayBePresent)
  const ignored = names.filter((name) => !keysOf(other).key(name).isDeclared)
  if (counterpart) return ignored.some((name) => keysOf(counterpart).key(name).isNamed)
  return names.length > 0 && ignored.length === names.length
}
