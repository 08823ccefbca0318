import type { ActionRouteOptions, ControllerClass } from '../../types/options.js'
import type { HttpMethod } from '../attributes/metadata.js'
import type { WriteOnlyMarks } from '../schema/marks/write-only-marks.js'
import type { Access } from './access.js'
import type { Inputs } from './inputs/inputs.js'
import type { Outputs } from './outputs/outputs.js'

/** One action, complete. Both its route and its part of the document are made from this alone. */
export interface Operation extends Inputs, Outputs, Access {
  controller: ControllerClass
  action: string
  /** Such as `UserController.getAction`. */
  name: string
  at: string
  method: HttpMethod
  /** With `{placeholders}`, below the scope's own prefix. */
  path: string
  operationId: string
  tags: { name: string; description?: string }[]
  summary?: string
  description?: string
  deprecated: boolean
  hidden: boolean
  /** If there are any, only their documents have it. */
  audiences: string[]
  routeOptions: ActionRouteOptions[]
  /** Tells the write-only fields of the values that it sends. */
  marks: WriteOnlyMarks
}

/** Under this key of a route's `config`, parsers and the document find its operation. */
export const operationKey = Symbol('operation')
