import type { Settings } from '../options/settings.js'
import { isValidated } from '../routing/inputs/inputs.js'
import type { Operation } from '../routing/operation.js'
import type { ErrorResponse } from '../routing/outputs/plan-errors.js'
import { errorClassShape } from '../routing/errors/error-class-shape.js'
import { toTypeBox } from '../schema/typebox/to-typebox.js'
import { builtInSchema } from './error-schemas.js'
import type { DocumentContext } from './document-context.js'

/**
 * Any `authenticate` function may throw a 403. But an app that maps a class to 403 wants it listed where that class
 * is thrown, and then only scopes or a gateway add it elsewhere.
 */
function mayForbid({ security }: Operation, { errors, authenticate }: Settings): boolean {
  const isMapped = errors.some(([, status]) => status === 403)
  return security.some(
    ({ name, scopes }) => !isMapped || scopes.length > 0 || authenticate[name] === 'external',
  )
}

/** The errors that the route gives around the action. */
export function impliedErrors(operation: Operation, { settings }: DocumentContext): (number | 'default')[] {
  const { body, pathFields, requirements, responses } = operation
  return [
    ...(isValidated(operation) ? [settings.validationStatus] : []),
    ...(pathFields.length > 0 ? [404] : []),
    ...(requirements.length > 0 ? [401] : []),
    ...(mayForbid(operation, settings) ? [403] : []),
    // `default` no longer covers a status that the action has given a body of its own.
    ...(body ? [400, 413, 415, 500] : [500]).filter((status) => responses.has(status)),
    'default',
  ]
}

/** The schema of an error's body. There is none where a handler of the app's may write it. */
export function errorSchema(
  status: number | 'default',
  { details, mayBeBare, hasOwnHandler }: ErrorResponse,
  { settings, components, schemaOptions }: DocumentContext,
): object | undefined {
  const isApps = settings.appErrorHandler && (status === 'default' || status === 500)
  if (isApps || hasOwnHandler) return undefined
  const shape = errorClassShape(settings)
  if (shape) return toTypeBox(shape, schemaOptions)
  const schema = builtInSchema(components, settings, status)
  if (!details) return schema
  const properties = { details: toTypeBox(details, schemaOptions) }
  return { allOf: [schema, { type: 'object', properties, ...(!mayBeBare && { required: ['details'] }) }] }
}
