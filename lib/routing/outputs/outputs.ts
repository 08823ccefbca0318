import type { HeaderNode } from '../../manifest/header-node.js'
import type { Shape } from '../../schema/shape/shape.js'
import type { ErrorResponse } from './plan-errors.js'

export interface Outputs {
  /** The status of a bare return. */
  status: number
  responses: Map<number, PlannedResponse>
  /** Returning null or undefined answers 404. */
  emptyIsNotFound: boolean
  /** The action may end without a value, and then just succeeds. */
  mayBeVoid: boolean
  /** The action answers from a callback, after it has returned. */
  sendsItself: boolean
  /** Once the action has called one of these methods of its reply, that method answers. */
  sendsThrough: string[]
  /** The action may set a status that `responses` lacks. */
  setsAnyStatus: boolean
  /** The action passes on an answer whose status and content may be anything. */
  answersAnything: boolean
  /** The result is wrapped as a page, with its items under this name. */
  dataField?: string
}

/** The bodies that one status can have. */
export interface PlannedResponse extends ErrorResponse {
  json?: Shape
  /** The media types of `json`, where the action sets its own. */
  jsonTypes?: string[]
  /** The media types of a stream, a buffer or plain text. The first stands in where none was set. */
  binary?: string[]
  /** A returned string goes out as it is, even where no content type was set. */
  isText?: true
  /** The action may set this status and end without a value. */
  mayBeEmpty?: true
  /** The items of a typed stream. */
  items?: Shape
  /** The media types of `items`, where the action sets its own. */
  itemTypes?: string[]
  headers?: HeaderNode[]
}

/** The action may answer with a typed stream. */
export function hasItems({ responses }: Outputs): boolean {
  return [...responses.values()].some(({ items }) => items !== undefined)
}

export const hasNoContent = (status: number): boolean => status === 204 || status === 205 || status === 304
