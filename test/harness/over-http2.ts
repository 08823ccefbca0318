import { EventEmitter } from 'node:events'
import type { IncomingMessage, OutgoingHttpHeaders, RequestOptions, ServerResponse } from 'node:http'
import http2, { type ClientHttp2Session, type ClientHttp2Stream } from 'node:http2'
import type { AddressInfo } from 'node:net'
import { Readable } from 'node:stream'
import type { FastifyInstance, InjectOptions } from 'fastify'
import inject from 'light-my-request'

const { NGHTTP2_CANCEL, NGHTTP2_NO_ERROR } = http2.constants

/** HTTP/2 forbids these, since it frames a body and keeps its connection in ways of its own. */
const connectionHeaders = ['connection', 'keep-alive', 'transfer-encoding']

const sessions = new WeakMap<FastifyInstance, ClientHttp2Session>()

/** Makes `app.inject` send its request to the app's own port, with Node's HTTP/2 client. */
export function injectOverHttp2(app: FastifyInstance): void {
  const listen = app.listen.bind(app)
  let listening: Promise<string> | undefined
  const listenOnce = () => (listening ??= listen({ host: '127.0.0.1', port: 0 }))
  app.listen = listenOnce as never

  app.inject = (async (given: string | InjectOptions) => {
    await listenOnce()
    const options = typeof given === 'string' ? { url: given } : given
    // light-my-request still reads the options and builds the result, so that both are as in any other test.
    return inject((request, response) => void relay(app, options, request, response), options)
  }) as never
}

/** Before `app.close()`, which would wait for the connection. */
export function disconnect(app: FastifyInstance): void {
  sessions.get(app)?.destroy()
}

async function relay(
  app: FastifyInstance,
  options: InjectOptions,
  injected: IncomingMessage,
  result: ServerResponse,
): Promise<void> {
  const { method, url } = injected
  const headers = { ...injected.headers }
  // Node's client announces no length unless it is told one.
  if (!new Headers(options.headers as never).has('content-length')) delete headers['content-length']
  const request = new Http2Request(app, url!, { method, headers })
  request.on('error', (error) => result.destroy(error))
  const answered = new Promise<Http2Response>((resolve) => request.once('response', resolve))

  for await (const chunk of injected) request.write(chunk)
  request.end()
  const response = await answered
  // Node's client makes a list of even one cookie, and light-my-request does not.
  const cookies = response.headers['set-cookie']
  result.writeHead(response.statusCode, {
    ...response.headers,
    ...(cookies?.length === 1 && { 'set-cookie': cookies[0] }),
  })
  response.on('error', (error) => result.destroy(error)).pipe(result)
}

function sessionOf(app: FastifyInstance): ClientHttp2Session {
  const known = sessions.get(app)
  if (known && !known.closed && !known.destroyed) return known
  const { port } = app.server.address() as AddressInfo
  // Each of its streams gets the error too.
  const session = http2.connect(`http://127.0.0.1:${port}`, { maxSessionMemory: 1000 }).on('error', () => {})
  sessions.set(app, session)
  return session
}

/** A request over HTTP/2, with the members of Node's `ClientRequest` that the tests use. */
export class Http2Request extends EventEmitter {
  #stream: ClientHttp2Stream | undefined

  constructor(
    readonly app: FastifyInstance,
    readonly path: string,
    readonly options: RequestOptions,
  ) {
    super()
  }

  flushHeaders(): void {
    this.#open(false)
  }

  write(chunk: string | Buffer): boolean {
    return this.#open(false).write(chunk)
  }

  end(chunk?: string | Buffer): this {
    if (chunk !== undefined) this.write(chunk)
    this.#open(true).end()
    return this
  }

  /** `stream.close()` would first end the body, as if it were whole. */
  destroy(): void {
    this.#stream?.destroy(Object.assign(new Error('The client has left'), { name: 'AbortError' }))
  }

  /** `endStream` tells the server with the headers that no body follows. */
  #open(endStream: boolean): ClientHttp2Stream {
    if (this.#stream) return this.#stream
    const { method = 'GET', headers } = this.options
    const entries = Object.entries((headers ?? {}) as OutgoingHttpHeaders)
    const allowed = entries.filter(([name]) => !connectionHeaders.includes(name.toLowerCase()))
    const all = { ':method': method, ':path': this.path, ...Object.fromEntries(allowed) }
    const stream = sessionOf(this.app).request(all, { endStream })
    const fail = (error: Error) => this.emit('error', error)
    stream.on('error', fail).once('response', (received) => {
      stream.off('error', fail)
      this.emit('response', new Http2Response(stream, received))
    })
    return (this.#stream = stream)
  }
}

/** Its answer, with those of `IncomingMessage`. */
class Http2Response extends Readable {
  readonly statusCode: number
  readonly headers: http2.IncomingHttpHeaders
  trailers = {}
  complete = false

  constructor(
    readonly stream: ClientHttp2Stream,
    received: http2.IncomingHttpHeaders,
  ) {
    super()
    this.statusCode = Number(received[':status'])
    this.headers = ordinaryHeaders(received)
    stream.on('trailers', (trailers) => (this.trailers = ordinaryHeaders(trailers)))
    stream.on('data', (chunk) => this.push(chunk) || stream.pause())
    stream.on('error', (error) => this.destroy(this.listenerCount('error') > 0 ? error : undefined))
    stream.on('end', () => {
      this.complete = stream.rstCode === NGHTTP2_NO_ERROR
      if (this.complete) this.push(null)
      else this.destroy()
    })
  }

  override _read(): void {
    this.stream.resume()
  }

  override _destroy(error: Error | null, done: (error: Error | null) => void): void {
    if (!this.complete) this.stream.close(NGHTTP2_CANCEL)
    done(error)
  }
}

function ordinaryHeaders(headers: http2.IncomingHttpHeaders): http2.IncomingHttpHeaders {
  return Object.fromEntries(Object.entries(headers).filter(([name]) => !name.startsWith(':')))
}
