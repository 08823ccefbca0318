import type { FastifyReply } from 'fastify'
import { isHeaderOfSuccess } from '../../routing/errors/is-header-of-success.js'
import { splitHeaderList } from '../request/text/split-header-list.js'
import { removeHeader } from './remove-header.js'

const allowsCaching = /^(?:public$|immutable$|(?:max-age|s-maxage|cache-maxage|stale-[a-z-]+)=(?!0$))/i
const forbidsCaching = /^(?:no-store|no-cache|private)\b/i

/** Removes the headers that were set for the answer which an error replaces. No cache may keep the error in its place. */
export function dropSuccessHeaders(reply: FastifyReply, status: number): void {
  for (const [name, value] of Object.entries(reply.getHeaders())) {
    if (isCacheControl(name)) dropLifetime(reply, name, String(value))
    else if (isHeaderOfSuccess(name, status) || expiresLater(name, String(value))) removeHeader(reply, name)
  }
}

/** `reply.sendFile` leaves a missing file to `callNotFound`, whose answer passes no error handler. */
export function dropSuccessHeadersAtNotFound(reply: FastifyReply): void {
  const callNotFound = reply.callNotFound.bind(reply)
  reply.callNotFound = () => {
    dropSuccessHeaders(reply, 404)
    return callNotFound()
  }
}

/** `Cache-Control`, and its kin for CDNs such as `CDN-Cache-Control` and `Surrogate-Control`. */
function isCacheControl(name: string): boolean {
  return name.endsWith('cache-control') || name === 'surrogate-control' || name === 'edge-control'
}

/** Of `private, max-age=60`, `private` stays. */
function dropLifetime(reply: FastifyReply, name: string, value: string): void {
  const directives = splitHeaderList(value)
  if (!directives.some((directive) => allowsCaching.test(directive))) return
  const kept = directives.filter((directive) => forbidsCaching.test(directive))
  removeHeader(reply, name)
  if (kept.length > 0) reply.header(name, kept.join(', '))
}

/** `Expires: 0` forbids caching, and stays. So does nginx's `X-Accel-Expires: 0`. */
function expiresLater(name: string, value: string): boolean {
  if (name === 'x-accel-expires') return value !== '0'
  return name === 'expires' && Date.parse(value) > Date.now()
}
