// What the generated controllers of the leak hunt wrap a value in.
import type { FastifyReply } from 'fastify'
import type { Page } from 'fastify-phalcon-openapi'

/** Every secret holder has these fields. This type has lost the mark. */
export interface Unmarked {
  id: number
  name: string
  password: string
}

export class Failure<Value> extends Error {
  constructor(
    readonly value: Value,
    options?: ErrorOptions,
  ) {
    super('failed', options)
  }
}

/** Its `toJSON` copies what it holds, and its type does not tell what. */
export class Flattening {
  constructor(private readonly held: object) {}
  toJSON(): Record<string, unknown> {
    return { data: { ...this.held } }
  }
}

export class Envelope<Value> {
  constructor(readonly value: Value) {}
  toJSON() {
    return { content: this.value }
  }
}

export const pairOf = <Value>(value: Value): [number, Value] => [1, value]
export const recordOf = <Value>(value: Value): Record<string, Value> => ({ first: value })
export const pageOf = <Value>(value: Value): Page<Value> => ({
  data: [value],
  total: 1,
  page: 1,
  per_page: 1,
})
export const either = <Value>(value: Value): { is: Value } | { isNot: string } | null => ({ is: value })
export const lose = (value: unknown): unknown => value

export function inCycle(value: unknown): unknown {
  const outer = { value, inner: {} }
  outer.inner = { outer }
  return outer
}

export function sendThrough<Value>(reply: FastifyReply, data: Value) {
  return reply.send({ data })
}
