import type { FastifyInstance, RouteOptions } from 'fastify'
import { keepCsrfToken } from './keep-csrf-token.js'
import { partNames, type RequestParts } from './request-parts.js'
import { validateTogether } from './validate-together.js'

/** What an action's route validates, and how. */
interface RouteValidation {
  parts: RequestParts
  /** The hook of `validateTogether` validates them, and not Fastify's own step. */
  usesHook: boolean
}

/** By the route's `validatorCompiler`. If a hook of the app has replaced that, the route's validation is left alone. */
export const validationByCompiler = new WeakMap<object, RouteValidation>()

const lastHooks = new WeakSet<object>()

/** Marks a hook that must run after the route's other hooks of its kind, such as one that decompresses the body. */
export function runLast<Hook extends object>(hook: Hook): Hook {
  lastHooks.add(hook)
  return hook
}

/**
 * Adapts an action's route to what the app's `onRoute` hooks have added to it. It is an `onRoute` hook itself, of the
 * actions' own scope, and so runs after all of those.
 */
export function finishRoute(this: FastifyInstance, route: RouteOptions): void {
  const validation = validationByCompiler.get(route.validatorCompiler!)
  if (validation) {
    leaveAddedSchemasToApp(route, validation)
    if (validation.parts.body) keepCsrfToken(this, route, validation.parts.body)
  }
  moveMarkedHooksLast(route, 'preParsing')
  moveMarkedHooksLast(route, 'preValidation')
}

function moveMarkedHooksLast(route: RouteOptions, kind: 'preParsing' | 'preValidation'): void {
  const hooks: unknown = route[kind]
  if (!Array.isArray(hooks)) return
  const others = hooks.filter((hook) => !lastHooks.has(hook))
  const marked = hooks.filter((hook) => lastHooks.has(hook))
  route[kind] = [...others, ...marked]
}

/**
 * A hook of the app may add a schema to every route, such as one for `headers`. But a route has only one validator
 * compiler. So the app's compiler gets the added schemas, and a hook validates the action's own parts just before.
 */
function leaveAddedSchemasToApp(route: RouteOptions, { parts, usesHook }: RouteValidation): void {
  // `query` is Fastify's other name for `querystring`.
  const { query, ...others } = (route.schema ?? {}) as Record<string, unknown>
  const schemas: Record<string, unknown> = { querystring: query, ...others }
  const addedToQuery = schemaOfAddedKeys(query ?? others.querystring, parts.querystring?.schema)
  const hasSameParts = partNames.every(
    (name) => (schemas[name] === undefined) === (parts[name] === undefined),
  )
  if (hasSameParts && !addedToQuery) return

  const notOurs = Object.entries(schemas).filter(
    ([key, schema]) => schema !== undefined && !Object.hasOwn(parts, key),
  )
  route.schema = Object.fromEntries(notOurs)
  if (addedToQuery) route.schema.querystring = addedToQuery
  route.validatorCompiler = undefined
  if (!usesHook) route.preValidation = [route.preValidation ?? [], validateTogether(parts)].flat() as never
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
