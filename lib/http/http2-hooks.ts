// Hooks that give an action over HTTP/2 what it gets over HTTP/1.1, and its client too.

import type { FastifyReply, onRequestHookHandler, onSendHookHandler } from 'fastify'
import { isNodeStream, isWebStream } from './response/release-stream.js'
import { hopByHopHeaders, isWebResponse, withoutHeaders } from './response/send-web-response.js'

/** HTTP/2 sends the host as `:authority`. */
export const provideHost: onRequestHookHandler = ({ raw: { headers } }, _reply, done) => {
  const authority = headers[':authority']
  if (typeof authority === 'string') headers.host ??= authority
  done()
}

export const fitAnswerToHttp2: onSendHookHandler = (request, reply, payload, done) => {
  if (request.raw.httpVersionMajor !== 2) return done()
  fitHeaders(reply)
  if (typeof payload !== 'object' || payload === null) return done()
  if (isNodeStream(payload) || isWebStream(payload) || isWebResponse(payload)) resetOnFailure(reply)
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
      reply.removeHeader(name)
      if (!reply.raw.headersSent) reply.raw.removeHeader(name)
    } else if (Array.isArray(value) && name !== 'set-cookie') {
      reply.header(name, value.join(', '))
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
