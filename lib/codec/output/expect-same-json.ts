import { type IssuePath, pathText } from '../input/issues.js'
import { isObject } from './filter/object-kinds.js'
import { throwMismatch } from './type-mismatch.js'

/**
 * For a value that fits two of the shapes that an action's `return`s have. It throws a `TypeMismatch` unless both
 * write the same. The same fields in another order count as the same.
 */
export function expectSameJson(one: string, other: string, value: unknown): void {
  if (one === other) return
  const path = firstDifference(JSON.parse(one), JSON.parse(other))
  if (!path) return
  const advice = `they would send ${pathText(path, 'it')} differently, so declare the action's return type`
  throwMismatch(`only one of the shapes that the action returns (${advice})`, value)
}

function firstDifference(one: unknown, other: unknown): IssuePath | undefined {
  if (!isObject(one) || !isObject(other)) return one === other ? undefined : []
  if (Array.isArray(one) !== Array.isArray(other)) return []
  for (const key of new Set([...Object.keys(one), ...Object.keys(other)])) {
    const below = firstDifference(one[key], other[key])
    if (below) return [Array.isArray(one) ? Number(key) : key, ...below]
  }
  return undefined
}
