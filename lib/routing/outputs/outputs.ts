import type { Shape } from '../../schema/shape/shape.js'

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
