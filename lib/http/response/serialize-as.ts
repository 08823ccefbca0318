import type { FastifyRequest } from 'fastify'
import type { JsonWriter } from '../../codec/output/json-writer.js'
import { TypeMismatch } from '../../codec/output/type-mismatch.js'
import type { Operation } from '../../routing/operation.js'
import { filterFor } from '../errors/filter-for.js'
import { serverError } from './server-error.js'

/** The JSON of an action's answer, or of one item of its stream. A value that contradicts its type is a 500. */
export function serializeAs(
  operation: Operation,
  request: FastifyRequest,
  write: JsonWriter,
  value: unknown,
): string {
  try {
    return write(value, filterFor(request, operation.marks))
  } catch (error) {
    throw error instanceof TypeMismatch ? serverError(error.toError(operation.name)) : error
  }
}
