import type { Field } from './shape.js'

/** The static method by which a model class describes itself, so that the core needs no Drizzle. */
export const describeModel = Symbol.for('fastify-phalcon-openapi.model')

export interface ModelDescription {
  /** A stored row, without hidden columns. */
  output: Field[]
  /** What a client may send to create a row: no generated or hidden column. */
  input: Field[]
  hidden: string[]
  /** The columns that are stored as JSON text, or as an array of it. */
  json: string[]
  /** The columns that an insert may leave out and still get a value for. */
  defaulted: string[]
}
