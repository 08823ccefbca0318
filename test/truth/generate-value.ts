import { type Json, resolveRef } from '../harness/document.js'
import { anyText, generateText, misspell } from './generate-text.js'
import type { Random } from './random.js'

const strays = [
  null,
  true,
  false,
  0,
  -1,
  1.5,
  2 ** 53,
  1e300,
  '',
  ' ',
  '7',
  'null',
  [],
  [null],
  [[]],
  {},
  { a: 1 },
]
const strayKeys = ['extra', 'id', 'toString', 'constructor', '', 'a/b~c']

export interface Generation {
  random: Random
  document: Json
  /** The chance that any one part of the value is spoiled. Only the judge knows whether that made it invalid. */
  flaws: number
  /** Numbers up to this one are likely keys of rows. */
  largestKey: number
  keyOf?: (parameter: string, random: Random) => string | undefined
}

/** A value for a schema, made from nothing but the document. */
export function generateValue(generation: Generation, reference: Json, depth = 0): Json {
  const { random, document, flaws } = generation
  const schema = resolveRef(document, reference)
  const value = fitting(generation, schema, depth)
  return random.chance(flaws) ? spoil(random, value) : value
}

function fitting(generation: Generation, schema: Json, depth: number): Json {
  const { random } = generation
  const part = (inner: Json) => generateValue(generation, inner, depth + 1)
  const most = depth > 3 ? 0 : 3
  if ('const' in schema) return schema.const
  if (schema.enum) return random.pick(schema.enum)
  if (schema.anyOf ?? schema.oneOf) return part(random.pick(schema.anyOf ?? schema.oneOf))
  switch (random.pick([schema.type].flat())) {
    case 'null':
      return null
    case 'boolean':
      return random.chance(0.5)
    case 'string':
      return generateText(random, schema)
    case 'integer':
      return fittingNumber(random, schema, schema.multipleOf ?? 1)
    case 'number':
      return fittingNumber(random, schema, schema.multipleOf ?? 0.25)
    case 'array': {
      const { prefixItems = [], items = {}, minItems = 0, maxItems = minItems + most } = schema
      return random.list(minItems, maxItems, (index) => part(prefixItems[index] ?? items))
    }
    case 'object': {
      const { properties = {}, required = [], additionalProperties, patternProperties = {} } = schema
      const keyed = Object.entries<Json>(patternProperties).map(([pattern, inner]) => [{ pattern }, inner])
      const open = additionalProperties ? [[{}, additionalProperties]] : []
      const entries = [
        ...Object.entries(properties).filter(([name]) => required.includes(name) || random.chance(most / 6)),
        ...[...keyed, ...open].flatMap(([key, inner]) =>
          random.list(0, most, () => [generateText(random, key), inner]),
        ),
      ]
      return Object.fromEntries(entries.map(([name, inner]) => [name, part(inner)]))
    }
    default:
      return random.pick(strays)
  }
}

function fittingNumber(random: Random, schema: Json, step: number): number {
  const { minimum, maximum, exclusiveMinimum, exclusiveMaximum } = schema
  const low = minimum ?? (exclusiveMinimum ?? -100) + step
  const high = maximum ?? (exclusiveMaximum ?? low + 200) - step
  const [first, last] = [Math.ceil(low / step), Math.floor(high / step)]
  const small = Math.min(Math.max(first, random.between(-9, 9)), last)
  return random.pick([first, last, small, random.between(first, last)]) * step
}

/** Mostly a near miss, since the server and the document are likeliest to part at a bound. */
function spoil(random: Random, value: Json): Json {
  if (value === null || typeof value === 'boolean' || random.chance(0.3)) return random.pick(strays)
  if (typeof value === 'string') return misspell(random, value)
  if (typeof value === 'number') return value + random.pick([-1, 1, -0.25, 0.25])
  if (Array.isArray(value))
    return random.pick([value.slice(0, -1), [...value, value[0] ?? 0], value.toReversed()])
  const entries = Object.entries(value)
  return Object.fromEntries(
    random.chance(0.5)
      ? entries.toSpliced(random.between(0, entries.length - 1), 1)
      : [...entries, [random.pick([...strayKeys, anyText(random)]), random.pick(strays)]],
  )
}
