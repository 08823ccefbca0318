import type { FastifyInstance, FastifyRequest } from 'fastify'
import { surroundHooks } from '../fastify-internals/surround-hooks.js'
import type { Settings } from '../options/settings.js'
import { named } from './named.js'
import { messagesKey, withMessagesOf } from './with-messages-of.js'

/**
 * Gives the app's hooks and handlers the wording that the option `messages` chooses for their request.
 * The plugin's own steps enter it by themselves, wherever they write a message.
 */
export async function provideMessages(app: FastifyInstance, { messages }: Settings): Promise<void> {
  if (!messages) return
  // A getter, since Fastify would bind a function to the scope.
  app.decorate(messagesKey, { getter: () => messages })

  // A hook may call `done` from a shared client's callback, and so from within another request.
  function enterMessages(request: FastifyRequest, ...others: unknown[]): void {
    withMessagesOf(request, others.at(-1) as () => void)
  }
  // If the app's earlier hooks cannot be reached, they keep the default wording. An answer's issues are written anew.
  for (const kind of ['onRequest', 'preValidation', 'preHandler'])
    await surroundHooks(app, kind, enterMessages)

  app.addHook('onRoute', (route) => {
    const { handler } = route
    route.handler = named(handler.name, function (request, reply) {
      return withMessagesOf(request, () => handler.call(this, request, reply))
    })
  })
}
