import { createServer } from 'node:http'
import { CookieJar } from './cookie-jar.js'
import { exchange, type OutgoingRequest } from './exchange.js'

/** What is needed of a Fastify instance, whatever its server, logger and type provider. */
interface App {
  ready(): PromiseLike<unknown>
  routing(request: any, response: any): void
}

const origin = 'http://localhost'
const redirectStatuses = new Set([301, 302, 303, 307, 308])
const maxRedirects = 20

/**
 * A `fetch` that the app answers in this process, with no port. Like a browser, it keeps the cookies that the app sets.
 *
 * @example
 * const api = createClient({ fetch: fetchOf(app) })
 */
export function fetchOf(app: App): typeof fetch {
  if (typeof app?.routing !== 'function')
    throw new TypeError('fetchOf takes a Fastify instance. If a function builds yours, await its result.')
  const server = createServer((request, response) => app.routing(request, response))
  const jar = new CookieJar()

  async function sendWithCookies(outgoing: OutgoingRequest): Promise<Response> {
    const cookie = jar.headerFor(outgoing.url, outgoing.headers.cookie)
    const headers = cookie ? { ...outgoing.headers, cookie } : outgoing.headers
    const response = await exchange(server, { ...outgoing, headers })
    jar.store(outgoing.url, response.headers.getSetCookie())
    return response
  }

  return async (input, init) => {
    const request = new Request(input instanceof Request ? input : new URL(input, origin), init)
    let outgoing = await outgoingOf(request, input, init)
    await app.ready()
    for (let redirects = 0; redirects <= maxRedirects; redirects++) {
      const response = await (request.credentials === 'omit'
        ? exchange(server, outgoing)
        : sendWithCookies(outgoing))
      const isRedirect = redirectStatuses.has(response.status) && response.headers.has('location')
      if (!isRedirect || request.redirect === 'manual') {
        const url = { value: outgoing.url.href }
        return Object.defineProperties(response, { url, redirected: { value: redirects > 0 } })
      }
      await response.body?.cancel()
      if (request.redirect === 'error') throw new TypeError(`${outgoing.url} answered with a redirect.`)
      outgoing = redirected(outgoing, response)
    }
    throw new TypeError(`${request.url} redirects more than ${maxRedirects} times.`)
  }
}

async function outgoingOf(
  request: Request,
  input: unknown,
  init: RequestInit = {},
): Promise<OutgoingRequest> {
  // The signal of `request` follows the caller's only until `request` is garbage-collected.
  const signal = init.signal ?? (input instanceof Request ? input : request).signal
  const isStream = Symbol.asyncIterator in Object(init.body)
  let body: OutgoingRequest['body'] = request.body ?? undefined
  if (body && !isStream) body = new Uint8Array(await request.arrayBuffer())
  const headers = Object.fromEntries(request.headers)
  return { url: new URL(request.url), method: request.method, headers, body, signal }
}

/** The request that follows a redirect, by the rules of the Fetch standard. */
function redirected(outgoing: OutgoingRequest, { status, headers }: Response): OutgoingRequest {
  const url = new URL(headers.get('location')!, outgoing.url)
  if (url.origin !== outgoing.url.origin)
    throw new TypeError(
      `fetchOf cannot follow a redirect out of the app, to ${url}. Pass redirect: 'manual'.`,
    )
  const becomesGet = status === 303 ? outgoing.method !== 'HEAD' : status < 303 && outgoing.method === 'POST'
  if (becomesGet) {
    const kept = Object.entries(outgoing.headers).filter(([name]) => !name.startsWith('content-'))
    return { ...outgoing, url, method: 'GET', headers: Object.fromEntries(kept), body: undefined }
  }
  if (outgoing.body instanceof ReadableStream)
    throw new TypeError(`A body that is a stream cannot be sent again, to ${url}.`)
  return { ...outgoing, url }
}
