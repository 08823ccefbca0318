import type { RouteOptions } from 'fastify'

type HookKind = 'onRequest' | 'preParsing' | 'preValidation' | 'preHandler'

/** Puts a hook after the route's others of its kind. It makes a new array, since routes may share the old one. */
export function appendHook<Kind extends HookKind>(
  route: RouteOptions,
  kind: Kind,
  hook: Exclude<RouteOptions[Kind], unknown[] | undefined>,
): void {
  route[kind] = [route[kind] ?? [], hook].flat() as never
}
