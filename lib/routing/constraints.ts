import type { Operation } from './operation.js'

/** Fastify's `constraints` of an action's route. Those of the action replace those of its class. */
export function constraintsOf({ routeOptions }: Operation): Record<string, unknown> {
  return routeOptions.findLast(({ constraints }) => constraints)?.constraints ?? {}
}
