import type { Shape } from '../../schema/shape/shape.js'
import type { ResponseFilter } from './filter/response-filter.js'
import { compileSerializer } from './serializer.js'
import { serializeWith } from './write-filtered.js'

/** Writes a value as JSON of one shape. It throws a `TypeMismatch` for a value that contradicts the shape. */
export type JsonWriter = (value: unknown, filter: ResponseFilter) => string

const writers = new WeakMap<Shape, JsonWriter>()

/** The way from a value to JSON for all that is sent: answers, items of streams, and errors. */
export function jsonWriterOf(shape: Shape): JsonWriter {
  if (!writers.has(shape)) {
    const serialize = compileSerializer(shape)
    writers.set(shape, (value, filter) => serializeWith(filter, serialize, value))
  }
  return writers.get(shape)!
}
