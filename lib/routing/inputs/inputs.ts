import type { Field, Notes, ObjectShape, Shape } from '../../schema/shape/shape.js'

export interface Inputs {
  /** One for each placeholder. */
  pathFields: Field[]
  /** Objects that share the query string: the scalar parameters together, and each DTO. */
  query: ObjectShape[]
  body?: Body
  args: Argument[]
  /** The size of a page where the request names none. */
  defaultLimit: number
}

export interface Body {
  shape: Shape
  /** What a request without a body means. `empty` reads it as `{}`. */
  absent: 'required' | 'omit' | 'null' | 'empty'
  mediaType: 'application/json' | 'multipart/form-data'
  notes?: Notes
}

/** Where the value of a parameter comes from. Without `field`, it is the whole object. */
export type Argument =
  | { from: 'request' | 'reply' }
  | { from: 'path' | 'body'; field?: string }
  | { from: 'query'; group: number; field?: string }
