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
