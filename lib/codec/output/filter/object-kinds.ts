/** An object whose properties are read by name. */
export type Properties = Record<string, unknown>

export function isObject(value: unknown): value is Properties {
  return typeof value === 'object' && value !== null
}

/** True for an object literal and for parsed JSON, and false for an array or an instance of a class. */
export function isPlain(value: object): boolean {
  const prototype: unknown = Object.getPrototypeOf(value)
  return prototype === Object.prototype || prototype === null
}

export function hasToJson(value: unknown): value is Properties & { toJSON(key?: string): unknown } {
  return isObject(value) && typeof value.toJSON === 'function'
}

/** The items of an array, or of an ORM's collection. A collection that is not loaded throws, and then has none. */
export function itemsOf(value: unknown): unknown[] | undefined {
  if (Array.isArray(value)) return value
  if (!isObject(value) || !(Symbol.iterator in value)) return undefined
  // Reading an iterator, such as a generator's, would use it up.
  if (typeof (value as Properties).next === 'function') return undefined
  try {
    return [...(value as Iterable<unknown>)]
  } catch {
    return undefined
  }
}
