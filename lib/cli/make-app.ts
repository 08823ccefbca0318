import { realpathSync } from 'node:fs'
import { createRequire } from 'node:module'
import type { FastifyInstance, FastifyPluginAsync } from 'fastify'
import { CommandError } from './command-error.js'
import { importDefault } from './import-default.js'

const isApp = (value: unknown): value is FastifyInstance =>
  typeof (value as FastifyInstance | undefined)?.ready === 'function'

/** The app of a module, whose default export either makes one or is a plugin, as fastify-cli has it. */
export async function makeApp(module: string): Promise<FastifyInstance> {
  const exported = await importDefault(module)
  if (Symbol.for('plugin-meta') in exported) return withPlugin(module, exported)
  // Both may have parameters. Called with none, a plugin fails at its first use of the instance.
  const mayBePlugin = exported.length > 0
  try {
    const made = await exported()
    if (isApp(made)) return made
  } catch (error) {
    if (!mayBePlugin || !(error instanceof TypeError)) throw error
  }
  if (mayBePlugin) return withPlugin(module, exported)
  throw new CommandError(`The function that ${module} exports must return the Fastify app, or be a plugin.`)
}

function withPlugin(module: string, plugin: unknown): FastifyInstance {
  const fastify = createRequire(realpathSync(module))('fastify') as (options: object) => FastifyInstance
  const app = fastify({ pluginTimeout: 0 })
  app.register(plugin as FastifyPluginAsync)
  return app
}
