import type * as requestContext from './request-context.js'

/**
 * The module request-context.ts, which the models' entry point puts here when it loads. The plugin cannot import it,
 * since a bundler would follow that import into Drizzle, which an app may lack.
 */
export const loadedRequestContext: { current?: typeof requestContext } = {}

const entryPoint = 'fastify-phalcon-openapi/model'

/** For an app that imports its models only after it has registered the plugin. */
export async function loadRequestContext(): Promise<typeof requestContext> {
  if (!loadedRequestContext.current) await import(/* webpackIgnore: true */ /* @vite-ignore */ entryPoint)
  return loadedRequestContext.current!
}
