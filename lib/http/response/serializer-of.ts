import { TypeMismatch } from '../../codec/output/type-mismatch.js'
import { compileSerializer } from '../../codec/output/serializer.js'
import type { Shape } from '../../schema/shape/shape.js'
import { serverError } from './server-error.js'

export type Serializer = (value: unknown) => string

const serializers = new WeakMap<Shape, Serializer>()

/** Actions that answer with the same type share its serializer. */
export function serializerOf(shape: Shape): Serializer {
  if (!serializers.has(shape)) serializers.set(shape, compileSerializer(shape))
  return serializers.get(shape)!
}

export function serializeAs(action: string, serialize: Serializer, value: unknown): string {
  try {
    return serialize(value)
  } catch (error) {
    throw error instanceof TypeMismatch ? serverError(error.toError(action)) : error
  }
}
