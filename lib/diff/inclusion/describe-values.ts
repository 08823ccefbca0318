import { type Alternative, type FlatSchema, isLiteral, valuesOf } from '../schema/alternative.js'
import { itemAt, prefixLength } from '../schema/arrays.js'
import { numberRules } from '../schema/numbers.js'
import { keysOf } from '../schema/objects.js'
import { literalsOfField } from '../schema/overlap.js'
import { type ValueType, valueTypes } from '../schema/schema-part.js'

const typeWords: Record<ValueType, string> = {
  string: 'text',
  number: 'a number',
  boolean: 'a boolean',
  array: 'a list',
  object: 'an object',
  null: 'null',
}

/** Such as `text or null`. */
export function describeTypes({ alternatives }: FlatSchema): string {
  const words = valueTypes.flatMap((type) => {
    const ofType = alternatives.filter((alternative) => alternative.type === type)
    if (ofType.length === 0) return []
    return type === 'number' && ofType.every(isInteger) ? 'an integer' : typeWords[type]
  })
  if (words.length === valueTypes.length) return 'any value'
  return words.join(' or ') || 'not allowed'
}

function isInteger(number: Alternative): boolean {
  return isLiteral(number) ? Number.isInteger(number.literal) : numberRules(number).isInteger
}

/** What tells one member of a union from the others, such as `an object whose kind is "card"`. */
export function describeMember(member: Alternative): string {
  if (isLiteral(member)) return JSON.stringify(member.literal)
  if (member.type === 'string') return describeText(member)
  if (member.type === 'object') return describeObject(member)
  if (member.type === 'array') return describeArray(member)
  const { lower, upper } = numberRules(member)
  const from = Number.isFinite(lower.value) ? ` from ${lower.value}` : ''
  const to = Number.isFinite(upper.value) ? ` up to ${upper.value}` : ''
  return `${isInteger(member) ? 'an integer' : 'a number'}${from}${to}`
}

const outlines = new WeakMap<Alternative, string>()

/** The same for two members that look alike, as far down as the types of their fields. */
export function outlineOf(member: Alternative): string {
  if (!outlines.has(member)) {
    const keys = keysOf(member)
    const fields = keys.names.map((name) => `${name}: ${describeTypes(keys.key(name).schema)}`)
    outlines.set(member, [describeMember(member), ...fields.sort()].join())
  }
  return outlines.get(member)!
}

function describeText(text: Alternative): string {
  const formats = valuesOf(text, 'format').map((format) => ` in the format ${format}`)
  const patterns = valuesOf(text, 'pattern').map((pattern) => ` of the pattern ${pattern}`)
  return `text${[...new Set([...formats, ...patterns])].join(' and') || ' of another kind'}`
}

function describeObject(object: Alternative): string {
  const keys = keysOf(object)
  const names = keys.names.filter((name) => keys.key(name).mayBePresent).sort()
  const tags = names.flatMap((name) => {
    const values = literalsOfField(object, name)
    return values?.length === 1 ? `${name} is ${JSON.stringify(values[0])}` : []
  })
  if (tags.length > 0) return `an object whose ${tags.join(' and whose ')}`
  if (names.length > 0) return `an object with ${names.join(', ')}`
  const values = keys.otherKeys().map(({ schema }) => describeTypes(schema))
  return values.length > 0 ? `an object in which each value is ${values.join(' or ')}` : 'an empty object'
}

function describeArray(array: Alternative): string {
  const length = prefixLength(array)
  if (length === 0) return `a list in which each item is ${describeTypes(itemAt(array, 0))}`
  const items = Array.from({ length }, (_, index) => describeTypes(itemAt(array, index)))
  return `a list that begins with ${items.join(', ')}`
}
