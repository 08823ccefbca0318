import type * as requestFrame from './request-frame.js'

/** Set once the models' entry point has loaded. A bundler would follow an import of it into Drizzle, which an app may lack. */
export const loadedFrames: { current?: typeof requestFrame } = {}

const entryPoint = 'fastify-phalcon-openapi/model'

/** For an app that imports its models only after it has registered the plugin. */
export async function loadFrames(): Promise<typeof requestFrame> {
  if (!loadedFrames.current) await import(/* webpackIgnore: true */ /* @vite-ignore */ entryPoint)
  return loadedFrames.current!
}
