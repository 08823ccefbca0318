import type { Random } from '../../../truth/random.js'
import { generateType, type Generated } from './grammar.js'
import { noPlaces, type Path } from './sample.js'

/** One type, with the values to try. The compiler has the last word on `fitting` and `unfitting`. */
export interface Case extends Generated {
  name: string
  fitting: { value: unknown; withUndeclared: unknown }[]
  unfitting: unknown[]
  /** Values of the type that break one of its rules, which the compiler knows nothing of. */
  ruleBreaking: unknown[]
}

const strangers = ['text', 5, true, null, [], [5], ['text', 'text', 'text', 'text']]

export function generateCase(random: Random, name: string): Case {
  const generated = generateType(random, name)
  const made: Case = { ...generated, name, fitting: [], unfitting: [], ruleBreaking: [] }
  for (let count = 0; count < 3; count++) {
    const places = noPlaces()
    const value = generated.type.value([], places)
    const withUndeclared = places.closed.reduce(
      (each, path) => changed(each, [...path, 'undeclared'], 'secret'),
      value,
    )
    made.fitting.push({ value, withUndeclared })
    const paths = pathsIn(value)
    made.unfitting.push(
      ...random.list(2, 2, () => changed(value, random.pick(paths), random.pick(strangers))),
    )
    if (places.required.length > 0)
      made.unfitting.push(changed(value, random.pick(places.required), undefined))
    if (places.ruled.length > 0) made.ruleBreaking.push(changed(value, ...random.pick(places.ruled)))
  }
  return made
}

const hasParts = (value: unknown): value is object =>
  typeof value === 'object' && value !== null && !(value instanceof Date)

function pathsIn(value: unknown): Path[] {
  const entries = hasParts(value) ? Object.entries(value) : []
  return [[], ...entries.flatMap(([key, part]) => pathsIn(part).map((path) => [key, ...path]))]
}

/** A copy with another value at a path, or without that key. */
function changed(value: any, [key, ...rest]: Path, part: unknown): unknown {
  if (key === undefined) return part
  const copy = Array.isArray(value) ? [...value] : { ...value }
  copy[key] = changed(value[key], rest, part)
  if (copy[key] === undefined) delete copy[key]
  return copy
}

export const toJson = (value: unknown): string =>
  JSON.stringify(value, (_, part) => (typeof part === 'bigint' ? String(part) : part))

/** The expression for this value. */
export function literalText(value: unknown): string {
  if (value instanceof Date) return 'new Date()'
  if (!hasParts(value)) return typeText(value).replace('ü', '\\u00fc')
  if (Array.isArray(value)) return `[${value.map(literalText).join(', ')}]`
  const fields = Object.entries(value).map(([key, part]) => `${JSON.stringify(key)}: ${literalText(part)}`)
  return `{ ${fields.join(', ')} }`
}

/** The type that has just this value. */
export function typeText(value: unknown): string {
  if (value instanceof Date) return 'Date'
  if (typeof value === 'bigint') return `${value}n`
  if (Array.isArray(value)) return `[${value.map(typeText).join(', ')}]`
  if (!hasParts(value)) return JSON.stringify(value)
  return `{ ${Object.entries(value)
    .map(([key, part]) => `${JSON.stringify(key)}: ${typeText(part)}`)
    .join('; ')} }`
}
