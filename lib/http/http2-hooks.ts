// Hooks that give an action over HTTP/2 what it gets over HTTP/1.1, and its client too.

import type { FastifyReply, onRequestHookHandler, onSendHookHandler } from 'fastify'
import { removeHeader } from './errors/remove-header.js'
import { hopByHopHeaders, isWebResponse, withoutHeaders } from './response/send-web-response.js'

export const prepareForHttp2: onRequestHookHandler = ({ raw }, reply, done) => {
  if (raw.httpVersionMajor !== 2) return done()
  // HTTP/2 sends the host as `:authority`.
  raw.headers.host ??= raw.headers[':authority'] as string | undefined
  resetOnFailure(reply)
  done()
}

export const fitAnswerToHttp2: onSendHookHandler = (request, reply, payload, done) => {
  if (request.raw.httpVersionMajor !== 2) return done()
  fitHeaders(reply)
  if (typeof payload !== 'object' || payload === null) return done()
  const needsCopy = isWebResponse(payload) && hopByHopHeaders.some((name) => payload.headers.has(name))
  done(null, needsCopy ? withoutHeaders(payload, hopByHopHeaders) : payload)
}

/**
 * HTTP/2 forbids `Keep-Alive` and its like, and Node refuses a list for headers such as `Content-Language`.
 * It throws where nothing catches the error, which ends the process.
 */
function fitHeaders(reply: FastifyReply): void {
  for (const [name, value] of Object.entries(reply.getHeaders())) {
    if (hopByHopHeaders.includes(name)) {
      removeHeader(reply, name)
    } else if (Array.isArray(value) && name !== 'set-cookie') {
      reply.header(name, value.join(', '))
    } else if (typeof value === 'string' && value !== value.trim()) {
      // A client drops such a header, where HTTP/1.1 trims it.
      reply.removeHeader(name).header(name, value.trim())
    }
  }
}

/** When a body fails halfway, Fastify destroys the response with no error. HTTP/2 takes that for its proper end. */
function resetOnFailure({ raw }: FastifyReply): void {
  const destroy = raw.destroy.bind(raw)
  raw.destroy = (error) => {
    if (error || raw.writableEnded) return destroy(error)
    return destroy(new Error('The stream was cut short'))
  }
}
