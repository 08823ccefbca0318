import type { FastifyInstance, onRequestHookHandler } from 'fastify'

/** Adds an `onRequest` hook before those that the app already has. Fastify has no option for that. */
export async function addFirstHook(app: FastifyInstance, hook: onRequestHookHandler): Promise<void> {
  await app.addHook('onRequest', hook).after()
  moveToFront(app, hook)
}

function moveToFront(scope: object, hook: onRequestHookHandler): void {
  const hooks = internal<{ onRequest?: unknown[] }>(scope, 'fastify.hooks')?.onRequest ?? []
  if (hooks.includes(hook)) hooks.unshift(...hooks.splice(hooks.indexOf(hook), 1))
  for (const child of internal<object[]>(scope, 'fastify.children') ?? []) moveToFront(child, hook)
}

function internal<Value>(scope: object, name: string): Value | undefined {
  const key = Object.getOwnPropertySymbols(scope).find(({ description }) => description === name)
  return key && Reflect.get(scope, key)
}
