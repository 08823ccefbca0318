import { badArgument } from '../rules/bad-argument.js'
import { readNumber } from '../rules/read-number.js'

// A method's parameter is bivariant, which lets users write `(text: string) => …`.
type FilterFunction = { filter(value: unknown): unknown }['filter']

const BOOLEANS = new Map<string, boolean>([
  ...['true', 'on', 'yes', 'y', '1'].map((word) => [word, true] as const),
  ...['false', 'off', 'no', 'n', '0'].map((word) => [word, false] as const),
])

const onText = (change: (text: string) => string) => (value: unknown) =>
  typeof value === 'string' ? change(value) : value

const onNumber = (change: (number: number) => number) => (value: unknown) => {
  const number = readNumber(typeof value === 'string' ? value.trim() : value)
  return typeof number === 'number' ? change(number) : value
}

/** Each leaves alone a value that it cannot convert, for a validator to refuse. */
const builtIn = {
  trim: onText((text) => text.trim()),
  lower: onText((text) => text.toLowerCase()),
  upper: onText((text) => text.toUpperCase()),
  int: onNumber((number) => Math.trunc(number) || 0),
  absint: onNumber((number) => Math.abs(Math.trunc(number))),
  float: onNumber((number) => number),
  bool(value: unknown) {
    if (typeof value !== 'string' && typeof value !== 'number') return value
    return BOOLEANS.get(String(value).trim().toLowerCase()) ?? value
  },
  alnum: onText((text) => text.replace(/[^\p{L}\p{M}\p{Nd}]/gu, '')),
  alpha: onText((text) => text.replace(/[^\p{L}\p{M}]/gu, '')),
  email: onText((text) => text.replace(/[^\w!#$%&'*+/=?^`{|}~@.[\]-]/g, '')),
  // A tag that is never closed runs to the end, which also keeps this linear.
  striptags: onText((text) => text.replace(/<(?![\s\d=])[^>]*>?/g, '')),
}

/**
 * The name of a built-in filter, or a function from a value to its replacement.
 *
 * @example
 * validation.setFilters('phone', ['trim', (phone) => String(phone).replaceAll(' ', '')])
 */
export type Filter = keyof typeof builtIn | FilterFunction

export function checkFilter(filter: Filter): Filter {
  if (typeof filter === 'function' || (typeof filter === 'string' && Object.hasOwn(builtIn, filter)))
    return filter
  throw badArgument('A filter', `a function or one of ${Object.keys(builtIn).join(', ')}`, filter)
}

export function applyFilters(filters: readonly Filter[], value: unknown): unknown {
  const apply = (current: unknown, filter: Filter) =>
    (typeof filter === 'string' ? builtIn[filter] : filter)(current)
  return value === undefined || value === null ? value : filters.reduce(apply, value)
}
