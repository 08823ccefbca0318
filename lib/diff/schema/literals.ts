import { formats } from '../../rules/formats.js'
import type { JsonScalar } from '../../rules/one-of.js'
import { type Alternative, countRange, isLiteral, valuesOf } from './alternative.js'
import { allowsNumber } from './numbers.js'
import { regexOf, type ValueType } from './schema-part.js'

export function typeOfLiteral(value: JsonScalar): ValueType {
  return value === null ? 'null' : (typeof value as ValueType)
}

export function isKnownFormat(name: string): boolean {
  return Object.hasOwn(formats, name)
}

/** False if a keyword that we can evaluate refuses the value. */
export function mayAllow(alternative: Alternative, value: JsonScalar): boolean {
  if (isLiteral(alternative)) return alternative.literal === value
  if (alternative.type !== typeOfLiteral(value)) return false
  if (typeof value === 'number') return allowsNumber(alternative, value)
  return typeof value !== 'string' || allowsText(alternative, value)
}

function allowsText(alternative: Alternative, text: string): boolean {
  const { min, max } = countRange(alternative, 'Length')
  const { length } = [...text]
  if (length < min || length > max) return false
  if (!valuesOf(alternative, 'pattern').every((pattern) => regexOf(pattern)!.test(text))) return false
  const knownFormats = valuesOf(alternative, 'format').filter(isKnownFormat)
  return knownFormats.every((name) => formats[name]!(text))
}
