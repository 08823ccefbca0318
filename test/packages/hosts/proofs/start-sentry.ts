import { subscribe } from 'node:diagnostics_channel'
import type { Socket } from 'node:net'
import * as Sentry from '@sentry/node'
import type { FastifyInstance } from 'fastify'

/** What Sentry would have sent, each as its text. */
export const envelopes: string[] = []

/** The names that a socket has looked up, and the other machines that one has reached. */
export const remoteHosts: string[] = []

subscribe('net.client.socket', (message) => {
  const { socket } = message as { socket: Socket }
  socket.on('lookup', (_error, _address, _family, name) => remoteHosts.push(name))
  socket.on('connect', () => socket.remoteAddress === '127.0.0.1' || remoteHosts.push(socket.remoteAddress!))
})

Sentry.init({
  // Without an address Sentry does nothing. The transport below never uses it.
  dsn: 'http://key@127.0.0.1/1',
  tracesSampleRate: 1,
  transport: () => ({
    async send(envelope) {
      envelopes.push(JSON.stringify(envelope))
      return {}
    },
    flush: async () => true,
  }),
})

// Sentry begins a trace when a socket brings a request, and `app.inject` has none.
subscribe('fastify.initialization', (message) => {
  const { fastify } = message as { fastify: FastifyInstance }
  const inject = fastify.inject.bind(fastify)
  fastify.inject = ((options: never) => Sentry.startSpan({ name: 'inject' }, () => inject(options))) as never
})
