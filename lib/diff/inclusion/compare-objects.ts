import { type Alternative, countRange, type CountRange } from '../schema/alternative.js'
import { keysOf, mayDeclareMoreKeys } from '../schema/objects.js'
import { compareDefaults } from './compare-defaults.js'
import { compareKeyNames, compareOtherKeys } from './compare-other-keys.js'
import { compareCounts } from './compare-scalars.js'
import { certain, type Conditions, type InclusionContext, stepToField, uncertain } from './difference.js'

/**
 * The sender sends only the keys that it declares, so a new optional field is no break. A server must still read each
 * of them, while a client ignores those that it does not know.
 */
export function compareObjects(sent: Alternative, taken: Alternative, context: InclusionContext): Conditions {
  const conditions: Conditions[] = [
    ...namesToCompare(sent, taken).map((name) => compareField(name, sent, taken, context)),
    ...keysOf(sent)
      .otherKeys()
      .map((keys) => compareOtherKeys(keys, sent, taken, context)),
  ]
  const reasons = conditions.flatMap((each) => each.reasons)
  reasons.push(...compareCounts('Properties', keyCountRange(sent), countRange(taken, 'Properties')))
  if (keysOf(taken).isClosed && !keysOf(sent).isClosed) reasons.push(certain({ kind: 'closed' }))
  const needs = [...conditions.flatMap((each) => each.needs), ...compareKeyNames(sent, taken, context)]
  return { reasons, needs }
}

function namesToCompare(sent: Alternative, taken: Alternative): string[] {
  const names = [...keysOf(sent).names, ...keysOf(taken).names]
  if (keysOf(sent).otherKeys().length === 0) return [...new Set(names)]
  // One of the sender's other keys may be a name that a part only checks.
  const checked = taken.parts.flatMap(({ keywords }) => Object.keys(keywords.properties ?? {}))
  return [...new Set([...names, ...checked])]
}

function compareField(
  name: string,
  sent: Alternative,
  taken: Alternative,
  context: InclusionContext,
): Conditions {
  const [sentKey, takenKey] = [keysOf(sent).key(name), keysOf(taken).key(name)]
  const { direction } = sent.reader
  const step = stepToField(name)
  const conditions: Conditions = { reasons: [], needs: [] }
  if (takenKey.isRequired && !sentKey.isRequired)
    conditions.reasons.push(certain({ kind: sentKey.isDeclared ? 'optional' : 'missing' }, step))
  if (!sentKey.isDeclared && takenKey.isDeclared && mayDeclareMoreKeys(sent))
    conditions.reasons.push(uncertain({ kind: 'missing' }, step))
  if (sentKey.mayBePresent && direction === 'input' && !takenKey.isDeclared)
    return { reasons: [certain({ kind: 'undeclared' }, step)], needs: [] }
  if (sentKey.isDeclared && !sentKey.isRequired && !takenKey.isRequired)
    conditions.reasons.push(...compareDefaults(sentKey.schema, takenKey.schema, direction, step))
  if (sentKey.mayBePresent)
    conditions.needs.push({ step, goal: context.goal(sentKey.schema, takenKey.schema) })
  return conditions
}

/** How many keys the sender's object can have. */
function keyCountRange(sent: Alternative): CountRange {
  const keys = keysOf(sent)
  const { min, max } = countRange(sent, 'Properties')
  const fields = keys.names.map((name) => keys.key(name))
  const hasOtherKeys = keys.otherKeys().length > 0 || mayDeclareMoreKeys(sent)
  const most = hasOtherKeys ? Infinity : fields.filter(({ mayBePresent }) => mayBePresent).length
  return {
    min: Math.max(min, fields.filter(({ isRequired }) => isRequired).length),
    max: Math.min(max, most),
  }
}
