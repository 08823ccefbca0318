import { isDeepStrictEqual } from 'node:util'

/** Equality by content, without coercion. */
export function isSame(one: unknown, other: unknown): boolean {
  try {
    return one === other || isDeepStrictEqual(one, other)
  } catch {
    // Data can be nested deeper than the call stack goes.
    return false
  }
}
