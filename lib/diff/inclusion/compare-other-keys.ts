import { type Alternative, valuesOf } from '../schema/alternative.js'
import { keysOf, type OtherKeys, patternsOf } from '../schema/objects.js'
import type { SchemaPart } from '../schema/schema-part.js'
import {
  certain,
  type Conditions,
  type InclusionContext,
  type InclusionNeed,
  uncertain,
} from './difference.js'

export const anyKey = '.*'

/** Compares the keys that `sent` has without naming them, such as those of a record. */
export function compareOtherKeys(
  keys: OtherKeys,
  sent: Alternative,
  taken: Alternative,
  context: InclusionContext,
): Conditions {
  const takenKeys = keysOf(taken).otherKeys()
  const isTaken = takenKeys.some(({ pattern }) => pattern === undefined || pattern === keys.pattern)
  const unmatched = takenKeys
    .flatMap(({ pattern }) => pattern ?? [])
    .filter((each) => !hasPattern(sent, each))
  const patterns = { rule: 'pattern of keys', sent: keys.pattern, taken: unmatched.join(' or ') }
  const conditions: Conditions = { reasons: [], needs: [] }

  if (!isTaken && keys.pattern !== undefined && unmatched.length > 0) {
    conditions.reasons.push(uncertain({ kind: 'rule', ...patterns }))
    return conditions
  }
  if (!isTaken && sent.reader.direction === 'input') {
    const difference = unmatched.length > 0 ? ({ kind: 'rule', ...patterns } as const) : undefined
    conditions.reasons.push(difference ? certain(difference) : certain({ kind: 'undeclared' }, anyKey))
    return conditions
  }
  for (const schema of taken.parts.flatMap((part) => schemasThatMayApply(keys, sent, taken, part)))
    conditions.needs.push({ step: anyKey, goal: context.goal(keys.schema, taken.reader.read(schema)) })
  return conditions
}

function hasPattern(object: Alternative, pattern: string): boolean {
  return object.parts.some((part) => part.declaresKeys && patternsOf(part).includes(pattern))
}

/** Two different patterns may match one key, unless `sent` has both: then each is compared with its own. */
function schemasThatMayApply(
  keys: OtherKeys,
  sent: Alternative,
  taken: Alternative,
  part: SchemaPart,
): unknown[] {
  const patterns = patternsOf(part)
  const mayMatch = patterns.filter((pattern) => pattern === keys.pattern || !hasPattern(sent, pattern))
  const schemas = mayMatch.map((pattern) => part.keywords.patternProperties![pattern])
  const additional = keysOf(taken).additionalSchema(part)
  const surelyMatches = keys.pattern !== undefined && patterns.includes(keys.pattern)
  return surelyMatches || additional === undefined ? schemas : [...schemas, additional]
}

/** `propertyNames` must take every key that `sent` may have. */
export function compareKeyNames(
  sent: Alternative,
  taken: Alternative,
  context: InclusionContext,
): InclusionNeed[] {
  const rules = valuesOf(taken, 'propertyNames')
  if (rules.length === 0) return []
  const keys = keysOf(sent)
  const names = keys.names.filter((name) => keys.key(name).mayBePresent)
  const unnamed = keys.otherKeys().map(({ pattern }) => ({
    type: 'string',
    ...(pattern !== undefined && { pattern }),
    allOf: valuesOf(sent, 'propertyNames'),
  }))
  const sentNames = sent.reader.read({ anyOf: [{ enum: names }, ...unnamed] })
  return [{ step: ' (its keys)', goal: context.goal(sentNames, taken.reader.read(...rules)) }]
}
