import type { Field } from './shape.js'

/**
 * The key of the static method that gives a model's `ModelDescription`.
 * Through it, shapes are built without importing Drizzle.
 */
export const describeModel = Symbol.for('fastify-phalcon-openapi.model')

/** A model's columns, as its table declares them. */
export interface ModelDescription {
  /** A stored row, without hidden columns. */
  output: Field[]
  /** What a client may send to create a row: no generated or hidden column. */
  input: Field[]
  /** The columns that the model's `hidden` option names. */
  hidden: string[]
  /** The columns that are stored as JSON text, or as an array of it. */
  json: string[]
  /** The columns that an insert may leave out and still get a value for. */
  defaulted: string[]
}
