import type { Operation } from '../routing/operation.js'
import type { ErrorResponse } from '../routing/outputs/plan-errors.js'
import { errorClassShape } from '../routing/errors/error-class-shape.js'
import { toTypeBox } from '../schema/typebox/to-typebox.js'
import { builtInSchema } from './error-schemas.js'
import type { Writing } from './writing.js'

/** The errors that the route gives around the action. */
export function impliedErrors(operation: Operation, { settings }: Writing): (number | 'default')[] {
  const { body, query, pathFields, requirements, responses } = operation
  return [
    ...(body || query.length > 0 ? [settings.validationStatus] : []),
    ...(pathFields.length > 0 ? [404] : []),
    ...(requirements.length > 0 ? [401, 403] : []),
    // `default` no longer covers a status that the action has given a body of its own.
    ...(body ? [400, 413, 415, 500] : [500]).filter((status) => responses.has(status)),
    'default',
  ]
}

/** The schema of an error's body. There is none where a handler of the app's may write it. */
export function errorSchema(
  status: number | 'default',
  { details, mayBeBare, hasOwnHandler }: ErrorResponse,
  { settings, components, target }: Writing,
): object | undefined {
  const isApps = settings.appErrorHandler && (status === 'default' || status === 500)
  if (isApps || hasOwnHandler) return undefined
  const shape = errorClassShape(settings)
  if (shape) return toTypeBox(shape, target)
  const schema = builtInSchema(components, settings, status)
  if (!details) return schema
  const properties = { details: toTypeBox(details, target) }
  return { allOf: [schema, { type: 'object', properties, ...(!mayBeBare && { required: ['details'] }) }] }
}
