import type { FastifyInstance } from 'fastify'
import type { Settings } from '../../../options/settings.js'

interface OpenStreams {
  all: Set<{ shutDown(): void }>
  isClosing: boolean
}

const registrations = new WeakMap<Settings, OpenStreams>()

/** The typed streams that one registration of the plugin is sending. */
export function openStreams(settings: Settings): OpenStreams {
  if (!registrations.has(settings)) registrations.set(settings, { all: new Set(), isClosing: false })
  return registrations.get(settings)!
}

/** The server waits for every response before it closes, and a stream may never end. */
export function endStreamsOnClose(app: FastifyInstance, settings: Settings): void {
  app.addHook('preClose', (done) => {
    const streams = openStreams(settings)
    streams.isClosing = true
    for (const stream of streams.all) stream.shutDown()
    done()
  })
}
