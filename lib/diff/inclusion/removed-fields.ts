import { type Alternative, valuesOf } from '../schema/alternative.js'
import { keysOf, type OtherKeys } from '../schema/objects.js'
import { mayOverlap } from '../schema/overlap.js'
import { anyKey } from './compare-other-keys.js'
import { certain, type Difference, stepToField, uncertain } from './difference.js'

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
    const fields = names.map((name) => certain({ kind: 'missing' }, stepToField(name)))
    const heirs = [
      sent,
      ...unpaired.filter((other) => keysOf(other).otherKeys().length > 0 && mayOverlap(other, taken)),
    ]
    return [...fields, ...removedOtherKeys(heirs, taken)]
  })
}

/** The same for the keys that a client gets without their names being listed, such as those of a record. */
function removedOtherKeys(heirs: Alternative[], taken: Alternative): Difference[] {
  // Fastify sends `{}` for a plain route's `{ type: 'object' }`, though that schema allows any keys.
  const isBare = (object: Alternative): boolean =>
    keysOf(object).isFreeForm && valuesOf(object, 'type').length > 0
  const keeping = isBare(taken) ? heirs : heirs.filter((each) => !isBare(each))
  const sentKeys = keeping.flatMap((each) => keysOf(each).otherKeys())
  // Two different patterns are reported where their values are compared.
  const isKept = ({ pattern }: OtherKeys): boolean =>
    sentKeys.some((keys) => keys.pattern === undefined || pattern !== undefined)
  if (keysOf(taken).otherKeys().every(isKept)) return []
  // A schema that says nothing of its keys, such as that of `unknown`, may never have had others.
  const isUnclear = keysOf(taken).isFreeForm || heirs.some(isBare)
  const difference = isUnclear ? uncertain : certain
  return [difference({ kind: 'otherKeys' }, anyKey)]
}
