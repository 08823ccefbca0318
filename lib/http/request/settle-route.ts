import type { FastifyInstance, RouteOptions } from 'fastify'
import { keepCsrfToken } from './keep-csrf-token.js'
import { partNames, type RequestParts, validateTogether } from './validation-options.js'

/** What an action's route checks, by its validator compiler. `hasHook` says that `validateTogether` does it. */
export const partsOfRoutes = new WeakMap<object, { parts: RequestParts; hasHook: boolean }>()

const lastHooks = new WeakSet<object>()

/** Marks a hook that must see what the app's hooks of its kind have made of the request. */
export function runLast<Hook extends object>(hook: Hook): Hook {
  lastHooks.add(hook)
  return hook
}

/** An `onRoute` hook of the actions' own scope, which so runs after all of the app's. */
export function settleRoute(this: FastifyInstance, route: RouteOptions): void {
  const own = route.validatorCompiler && partsOfRoutes.get(route.validatorCompiler)
  if (own) shareValidation(route, own.parts, own.hasHook)
  if (own?.parts.body) keepCsrfToken(this, route, own.parts.body)
  for (const kind of ['preParsing', 'preValidation'] as const) {
    const hooks: unknown = route[kind]
    if (Array.isArray(hooks))
      route[kind] = hooks.toSorted((a, b) => Number(lastHooks.has(a)) - Number(lastHooks.has(b)))
  }
}

/** A route has one validator compiler. Where a hook has added schemas, the app's checks them, just after ours. */
function shareValidation(route: RouteOptions, parts: RequestParts, hasHook: boolean): void {
  const { query, ...others } = (route.schema ?? {}) as Record<string, unknown>
  const schemas: Record<string, unknown> = { querystring: query, ...others }
  const added = parts.querystring && addedKeys(query ?? others.querystring, parts.querystring.schema)
  const hasSameParts = partNames.every(
    (name) => (schemas[name] === undefined) === (parts[name] === undefined),
  )
  if (hasSameParts && !added) return
  const foreign = Object.entries(schemas).filter(
    ([key, schema]) => schema !== undefined && !Object.hasOwn(parts, key),
  )
  route.schema = { ...Object.fromEntries(foreign), ...(added && { querystring: added }) }
  route.validatorCompiler = undefined
  if (!hasHook) route.preValidation = [route.preValidation ?? [], validateTogether(parts)].flat() as never
}

interface ObjectSchema {
  properties?: Record<string, unknown>
  required?: string[]
}

/** What a hook's query schema says of keys that the action does not declare. Ours would puzzle the app's validator. */
function addedKeys(given: unknown, own: object): object | undefined {
  if (!given || given === own) return undefined
  const { properties = {}, required = [] } = given as ObjectSchema
  const isAdded = (key: string): boolean => !Object.hasOwn((own as ObjectSchema).properties ?? {}, key)
  const [keys, needed] = [
    Object.entries(properties).filter(([key]) => isAdded(key)),
    required.filter(isAdded),
  ]
  if (keys.length + needed.length === 0) return undefined
  return { type: 'object', properties: Object.fromEntries(keys), required: needed }
}
