import type { ActionRouteOptions, ControllerClass } from '../../types/options.js'
import type { Method } from '../attributes/metadata.js'
import type { Field, Notes, ObjectShape, Shape } from '../schema/shape/shape.js'

/** One action, complete. Both its route and its part of the document are made from this alone. */
export interface Operation extends Inputs, Outputs {
  controller: ControllerClass
  action: string
  /** Such as `UserController.getAction`. */
  name: string
  at: string
  method: Method
  /** With `{placeholders}`, below the scope's own prefix. */
  path: string
  operationId: string
  tags: { name: string; description?: string }[]
  summary?: string
  description?: string
  deprecated: boolean
  hidden: boolean
  /** All of them must pass. */
  security: { name: string; scopes: string[] }[]
  routeOptions: ActionRouteOptions[]
}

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

export interface Outputs {
  /** The status of a bare return. */
  status: number
  responses: Map<number, Response>
  /** Returning null or undefined answers 404. */
  emptyIsNotFound: boolean
  /** The action may end without a value, and then just succeeds. */
  mayBeVoid: boolean
  /** The action answers from a callback, after it has returned. */
  sendsItself: boolean
  /** The result is wrapped as a page, with its items under this name. */
  dataField?: string
}

/** The bodies that one status can have. */
export interface Response {
  json?: Shape
  /** The media type of a stream, a buffer or plain text. */
  binary?: string
  /** The built-in error body. */
  error?: boolean
}
