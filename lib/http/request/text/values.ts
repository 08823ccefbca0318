/** Text by name, as a query string, a form or headers give it. A name that is repeated has a list. */
export type TextValues = Record<string, unknown>

/** It has no prototype, so that `__proto__` is a name like any other. */
export function noValues(): TextValues {
  return Object.create(null) as TextValues
}

export function own(values: TextValues, name: string): unknown {
  return Object.hasOwn(values, name) ? values[name] : undefined
}

export function addValue(values: TextValues, name: string, value: unknown): void {
  const earlier = values[name]
  if (Array.isArray(earlier)) earlier.push(value)
  else values[name] = earlier === undefined ? value : [earlier, value]
}
