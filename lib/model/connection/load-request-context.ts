import type * as requestContext from './request-context.js'

/** Set once the models' entry point has loaded. A bundler would follow an import of it into Drizzle, which an app may lack. */
export const loadedRequestContext: { current?: typeof requestContext } = {}

const entryPoint = 'fastify-phalcon-openapi/model'

/** For an app that imports its models only after it has registered the plugin. */
export async function loadRequestContext(): Promise<typeof requestContext> {
  if (!loadedRequestContext.current) await import(/* webpackIgnore: true */ /* @vite-ignore */ entryPoint)
  return loadedRequestContext.current!
}
