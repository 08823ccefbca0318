import type { TSchema } from '@sinclair/typebox'
import type { Issue } from '../../codec/input/issues.js'
import type { RequestError } from './request-error.js'

/** What takes the place of a valid part, or the error for an invalid one. Fastify understands both from a validator. */
export type PartResult = { value: unknown } | { error: RequestError }

/** A part of a request, such as its body, with the function that validates and hydrates it. */
export interface RequestPart {
  /** For the route's `schema` option. */
  schema: TSchema
  /** `validate` may return a promise. */
  isAsync: boolean
  validate(raw: unknown): PartResult | Promise<PartResult>
  /** For a query string, or a body that is parsed: whether its type has a field of this name. */
  declares?(name: string): boolean
}

/** The parts that Fastify has a schema for, in the order in which it validates them. */
export const partNames = ['params', 'body', 'querystring', 'headers'] as const

export type RequestParts = Partial<Record<(typeof partNames)[number], RequestPart>>

/** Like `then`, but stays synchronous for a value that is no promise. */
export function andThen<Value, Result>(
  value: Value | Promise<Value>,
  next: (value: Value) => Result,
): Result | Promise<Result> {
  return value instanceof Promise ? value.then(next) : next(value)
}

/** The issues of all the results that have failed. */
export function issuesIn(results: PartResult[]): Issue[] {
  return results.flatMap((result) => ('error' in result ? result.error.issues! : []))
}
