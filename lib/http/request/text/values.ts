/** Text by name, as a query string, a form or headers give it. A name that is sent several times has a list. */
export type TextValues = Record<string, unknown>

/** An empty set of values. It has no prototype, so that `__proto__` is a name like any other. */
export function noValues(): TextValues {
  return Object.create(null) as TextValues
}

/** The value of a name. What an object inherits, such as `constructor`, does not count. */
export function ownValue(values: TextValues, name: string): unknown {
  return Object.hasOwn(values, name) ? values[name] : undefined
}

/** The second value of a name makes a list of both. */
export function addValue(values: TextValues, name: string, value: unknown): void {
  const earlier = values[name]
  if (earlier === undefined) values[name] = value
  else if (Array.isArray(earlier)) earlier.push(value)
  else values[name] = [earlier, value]
}
