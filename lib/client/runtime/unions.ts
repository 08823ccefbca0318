import { type Converter, isRecord } from './converters.js'
import type { FormatConverter, TextFormat } from './formats.js'

/** As much of a type as it takes to tell the members of a union apart. */
export type ValueShape =
  | ('string' | 'number' | 'integer' | 'boolean' | 'unknown')
  | RegExp
  | FormatConverter
  | { values: unknown[] }
  | { items: ValueShape; first?: ValueShape[]; minItems?: number }
  | { fields: Record<string, ValueShape>; required: string[]; others?: ValueShape }
  | { anyOf: ValueShape[] }
  | { allOf: ValueShape[] }
  | (() => ValueShape)

/** What each kind of misfit adds to a value's distance from a shape. */
const misfits = {
  wrongValue: 1e9,
  brokenPattern: 1e7,
  unknownKey: 1e4,
  unlikelyFormat: 3,
  anyValue: 2,
  anyText: 1,
}

/** Distances that have been measured. Without them, a union that holds itself would take exponential time. */
type KnownDistances = Map<ValueShape, Map<unknown, number>>

/** For a union with no tag. A value is converted as the member that it fits best. */
export function closestOf(...members: [shape: ValueShape, converter: Converter][]): Converter {
  return {
    convert(value, direction) {
      const known: KnownDistances = new Map()
      const distances = members.map(([shape]) => distanceOf(value, shape, known))
      const closest = members[distances.indexOf(Math.min(...distances))]
      return closest ? closest[1].convert(value, direction) : value
    },
  }
}

function distanceOf(value: unknown, shape: ValueShape, known: KnownDistances): number {
  if (typeof value !== 'object') return measureDistance(value, shape, known)
  const byValue = known.get(shape) ?? new Map<unknown, number>()
  const distance = byValue.get(value) ?? measureDistance(value, shape, known)
  known.set(shape, byValue.set(value, distance))
  return distance
}

function measureDistance(value: unknown, shape: ValueShape, known: KnownDistances): number {
  if (typeof shape === 'function') return distanceOf(value, shape(), known)
  if (shape === 'unknown') return distanceFromUnknown(value)
  if (shape === 'string' && typeof value === 'string') return misfits.anyText
  if (shape === 'integer') return Number.isInteger(value) ? 0 : misfits.wrongValue
  if (shape instanceof RegExp) {
    if (typeof value !== 'string') return misfits.wrongValue
    return shape.test(value) ? misfits.anyText : misfits.brokenPattern
  }
  if (typeof shape === 'string') return typeof value === shape ? 0 : misfits.wrongValue
  if ('format' in shape) return distanceFromFormat(value, shape.format)
  if ('values' in shape) return shape.values.includes(value) ? 0 : misfits.wrongValue
  if ('anyOf' in shape) return Math.min(...shape.anyOf.map((member) => distanceOf(value, member, known)))
  if ('allOf' in shape) return sumOf(shape.allOf.map((part) => distanceOf(value, part, known)))

  if ('items' in shape) {
    const { items, first = [], minItems = 0 } = shape
    if (!Array.isArray(value) || value.length < minItems) return misfits.wrongValue
    return sumOf(value.map((item, index) => distanceOf(item, first[index] ?? items, known)))
  }

  const { fields, required, others } = shape
  if (!isRecord(value) || required.some((name) => value[name] === undefined)) return misfits.wrongValue
  const distances = Object.entries(value).map(([key, part]) => {
    if (part === undefined) return 0
    const field = Object.prototype.hasOwnProperty.call(fields, key) ? fields[key] : others
    return field ? distanceOf(part, field, known) : misfits.unknownKey
  })
  return sumOf(distances)
}

/** Each value inside counts, so that a member which declares them is always closer. */
function distanceFromUnknown(value: unknown): number {
  if (typeof value === 'bigint' || ArrayBuffer.isView(value)) return misfits.wrongValue
  const parts = Array.isArray(value) || isRecord(value) ? Object.values(value) : []
  return misfits.anyValue + sumOf(parts.map(distanceFromUnknown))
}

/**
 * Beside `string`, text is converted only if it is exactly what the server writes for such a value, so that nothing
 * is lost. It is never taken for bytes, since many words are valid base64.
 */
function distanceFromFormat(value: unknown, format: TextFormat): number {
  if (format.holds(value)) return format.name === 'day' ? misfits.anyText : 0
  if (typeof value !== 'string' || !format.pattern.test(value)) return misfits.wrongValue
  try {
    const converted = format.read(value)
    const isLikely = !ArrayBuffer.isView(converted) && format.write(converted) === value
    return isLikely ? 0 : misfits.unlikelyFormat
  } catch {
    return misfits.wrongValue
  }
}

function sumOf(numbers: number[]): number {
  return numbers.reduce((sum, each) => sum + each, 0)
}
