import type { FastifyInstance, RouteOptions } from 'fastify'
import { keepCsrfToken } from './keep-csrf-token.js'
import { partNames, type Parts, validateTogether } from './validation-options.js'

/** What an action's route checks, by its validator compiler. `hasHook` says that `validateTogether` does it. */
export const partsOfRoutes = new WeakMap<object, { parts: Parts; hasHook: boolean }>()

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
  if (own?.parts.body) keepCsrfToken(this, own.parts.body)
  for (const kind of ['preParsing', 'preValidation'] as const) {
    const hooks: unknown = route[kind]
    if (Array.isArray(hooks))
      route[kind] = hooks.toSorted((a, b) => Number(lastHooks.has(a)) - Number(lastHooks.has(b)))
  }
}

/** A route has one validator compiler. Where a hook has added schemas, the app's checks them, just after ours. */
function shareValidation(route: RouteOptions, parts: Parts, hasHook: boolean): void {
  const { query, ...others } = (route.schema ?? {}) as Record<string, unknown>
  const schemas: Record<string, unknown> = { querystring: query, ...others }
  if (partNames.every((name) => (schemas[name] === undefined) === (parts[name] === undefined))) return
  route.schema = Object.fromEntries(
    Object.entries(schemas).filter(([key, schema]) => schema !== undefined && !Object.hasOwn(parts, key)),
  )
  route.validatorCompiler = undefined
  if (!hasHook) route.preValidation = [route.preValidation ?? [], validateTogether(parts)].flat() as never
}
