import type { Random } from '../../../truth/random.js'

/** A type as TypeScript, with a way to make its values. */
export interface ValueType {
  text: string
  value(): unknown
}

type Place = 'path' | 'header' | 'anywhere'

export const declarations = `
/** @format date */ type Day = Date
/** @format uuid */ type Uuid = string`

const pieces = [...'a7 +&=?#%/\\"\'[]{},;:.\n\r\tü€', '😀', '%2F', '..', 'null', '[]', '{}', 'true', '\r\n--']

/** A path has no empty value, and a header has no white space at its ends and nothing outside Latin-1. */
export function text(random: Random, place: Place = 'anywhere'): string {
  if (place === 'header') return random.list(1, 4, () => random.pick([...'a7+&=%/[];:'])).join('')
  const made = random.list(0, 3, () => random.pick(pieces)).join('')
  return place === 'path' && /^\.{0,2}$/.test(made) ? `${made}x` : made
}

export function scalarType(random: Random, place?: Place): ValueType {
  const of = (text: string, ...values: unknown[]): ValueType => ({ text, value: () => random.pick(values) })
  return random.pick([
    { text: 'string', value: () => text(random, place) },
    { text: 'string', value: () => text(random, place) },
    of('int', 0, -7, Number.MAX_SAFE_INTEGER),
    of('number', 0, -1.5, 1e21, 1e-7),
    of('boolean', true, false),
    of("('a' | 'b c')", 'a', 'b c'),
    of('Uuid', '123e4567-e89b-42d3-a456-426614174000'),
    of('Date', new Date(0), new Date('2027-04-30T12:00:00.123Z'), new Date('0099-01-01T00:00:00Z')),
    of('Day', new Date('2027-04-30'), new Date('1900-01-01')),
    of('bigint', 0n, -9007199254740993n),
    of('Uint8Array', new Uint8Array([251, 255, 254]), new Uint8Array([0])),
  ])
}

/** Text has no spelling for null or for an empty list of text, and the client refuses those. */
export function scalarOrList(random: Random, place?: Place): ValueType {
  const item = scalarType(random, place)
  const spellsJson = item.text !== 'string' && place !== 'header'
  if (random.chance(0.3)) return listOf(random, item, spellsJson ? 0 : 1)
  const isNullable = spellsJson && item.text !== 'Uint8Array' && random.chance(0.3)
  return isNullable ? orNull(random, item) : item
}

function listOf(random: Random, item: ValueType, minItems = 0): ValueType {
  return { text: `${item.text}[]`, value: () => random.list(minItems, 3, item.value) }
}

function orNull(random: Random, type: ValueType): ValueType {
  return { text: `(${type.text} | null)`, value: () => (random.chance(0.4) ? null : type.value()) }
}

/** An object with up to `depth` levels. */
export function nestedType(random: Random, depth: number): ValueType {
  const fields = random.list(1, 3, (index) => ({
    name: `${random.pick(['k', 'k', 'a b', 'x.y'])}${index}`,
    type: partType(random, depth - 1),
    isOptional: random.chance(0.3),
  }))
  const members = fields.map(
    ({ name, type, isOptional }) => `'${name}'${isOptional ? '?' : ''}: ${type.text}`,
  )
  return {
    text: `{ ${members.join('; ')} }`,
    value() {
      const present = fields.filter(({ isOptional }) => !isOptional || random.chance(0.6))
      return Object.fromEntries(present.map(({ name, type }) => [name, type.value()]))
    },
  }
}

function partType(random: Random, depth: number): ValueType {
  const scalar = scalarType(random)
  const simple = random.pick([scalar, scalar, listOf(random, scalar), orNull(random, scalar)])
  if (depth <= 0 || random.chance(0.5)) return simple
  const object = nestedType(random, depth)
  return random.pick([
    object,
    listOf(random, object),
    { text: `(${scalar.text} | ${object.text})`, value: () => random.pick([scalar, object]).value() },
    { text: `[${scalar.text}, ${object.text}]`, value: () => [scalar.value(), object.value()] },
    { text: `Record<string, ${simple.text}>`, value: () => ({ [text(random)]: simple.value() }) },
  ])
}
