import type { Rule } from '../../rules/rule.js'
import { jsonTypeOf } from '../shape/union.js'

export type Keywords = Record<string, unknown>

export const safeIntegers = { minimum: Number.MIN_SAFE_INTEGER, maximum: Number.MAX_SAFE_INTEGER }

/** Whether a rule is about values of this type. `@Min(1)` on `1 | 'all'` says nothing of `'all'`. */
export function appliesTo(rule: Rule, value: unknown): boolean {
  return (
    rule.target === 'scalar' || rule.target === (typeof value === 'bigint' ? 'number' : jsonTypeOf(value))
  )
}

/** Keywords that all hold at once. Where one comes twice, the stricter stands, or both under `allOf`. */
export function mergeKeywords(sets: Keywords[]): Keywords {
  const merged: Keywords = {}
  const also: Keywords[] = []
  for (const [keyword, value] of sets.flatMap((set) => Object.entries(set))) {
    const earlier = merged[keyword]
    if (earlier === undefined || earlier === value) merged[keyword] = value
    else if (/^min|^exclusiveMin/.test(keyword))
      merged[keyword] = Math.max(earlier as number, value as number)
    else if (/^max|^exclusiveMax/.test(keyword))
      merged[keyword] = Math.min(earlier as number, value as number)
    else if (keyword === 'enum')
      merged.enum = (earlier as unknown[]).filter((each) => (value as unknown[]).includes(each))
    else also.push({ [keyword]: value })
  }
  return also.length > 0 ? { ...merged, allOf: [...((merged.allOf as Keywords[]) ?? []), ...also] } : merged
}
