import type { FastifySchema, RouteOptions } from 'fastify'
import { partNames, type RequestParts } from './request-parts.js'

/**
 * A route's `schema` option without the schemas of `parts`, or undefined if it has just those to validate. The others are
 * those of a plain route that are no DTOs, or what a hook of the app adds to every route, such as one for `headers`.
 */
export function schemasOfApp(route: RouteOptions, parts: RequestParts): FastifySchema | undefined {
  // `query` is Fastify's other name for `querystring`.
  const { query, ...others } = (route.schema ?? {}) as Record<string, unknown>
  const schemas: Record<string, unknown> = { querystring: query, ...others }
  const addedToQuery = schemaOfAddedKeys(query ?? others.querystring, parts.querystring?.schema)
  const hasSameParts = partNames.every(
    (name) => (schemas[name] === undefined) === (parts[name] === undefined),
  )
  if (hasSameParts && !addedToQuery) return undefined

  const notOurs = Object.entries(schemas).filter(
    ([key, schema]) => schema !== undefined && !Object.hasOwn(parts, key),
  )
  return { ...Object.fromEntries(notOurs), ...(addedToQuery && { querystring: addedToQuery }) }
}

interface ObjectSchema {
  properties?: Record<string, unknown>
  required?: string[]
}

/**
 * The part of a route's query schema that a hook has added to the action's `own`, such as an `apiKey`.
 * The action's keys are left out, since they are hydrated by the time that the app's validator sees them.
 */
function schemaOfAddedKeys(current: unknown, own: object | undefined): object | undefined {
  if (!own || !current || current === own) return undefined
  const { properties: ownProperties = {} } = own as ObjectSchema
  const isAdded = (key: string): boolean => !Object.hasOwn(ownProperties, key)

  const { properties = {}, required = [] } = current as ObjectSchema
  const addedProperties = Object.entries(properties).filter(([key]) => isAdded(key))
  const addedRequired = required.filter(isAdded)
  if (addedProperties.length === 0 && addedRequired.length === 0) return undefined
  return { type: 'object', properties: Object.fromEntries(addedProperties), required: addedRequired }
}
