import { type IncomingMessage, request, type Server } from 'node:http'
import { pipeline, Readable, type Transform } from 'node:stream'
import { createBrotliDecompress, createGunzip, createInflate } from 'node:zlib'
import { MemorySocket } from './memory-socket.js'

export interface OutgoingRequest {
  url: URL
  method: string
  /** With names in lower case. */
  headers: Record<string, string>
  body: Uint8Array | ReadableStream<Uint8Array> | undefined
  signal: AbortSignal
}

const statusesWithoutBody = new Set([204, 205, 304])

const decompressors = new Map<string | undefined, () => Transform>([
  ['gzip', createGunzip],
  ['deflate', createInflate],
  ['br', createBrotliDecompress],
])

/** Sends one request to a server that does not listen. It is real HTTP, over a connection in memory. */
export async function exchange(server: Server, outgoing: OutgoingRequest): Promise<Response> {
  const message = await send(server, outgoing)
  const { statusCode: status = 200, statusMessage: statusText = '', headersDistinct } = message
  const headers = new Headers()
  for (const [name, values = []] of Object.entries(headersDistinct)) {
    for (const value of values) headers.append(name, value)
  }
  const hasBody = outgoing.method !== 'HEAD' && !statusesWithoutBody.has(status)
  if (!hasBody) message.resume()
  return new Response(hasBody ? bodyOf(message, outgoing.signal) : null, { status, statusText, headers })
}

function send(server: Server, outgoing: OutgoingRequest): Promise<IncomingMessage> {
  const { url, method, headers, body, signal } = outgoing
  signal.throwIfAborted()
  return new Promise((resolve, reject) => {
    const [clientEnd, serverEnd] = MemorySocket.pair()
    const sent = request({
      method,
      path: url.pathname + url.search,
      headers: { host: url.host, accept: '*/*', 'user-agent': 'node', ...headers, ...lengthHeaderOf(body) },
      createConnection: () => clientEnd,
      signal,
    })
    server.emit('connection', serverEnd)
    sent.on('response', resolve)
    sent.on('error', (cause) => reject(connectionError('fetch failed', cause, signal)))
    if (body instanceof ReadableStream)
      pipeline(Readable.fromWeb(body), sent, (error) => error && reject(error))
    else sent.end(body)
  })
}

function lengthHeaderOf(body: OutgoingRequest['body']): Record<string, string> {
  if (body === undefined) return {}
  if (body instanceof ReadableStream) return { 'transfer-encoding': 'chunked' }
  return { 'content-length': String(body.length) }
}

/** It is read only as fast as the caller takes it, and cancelling it closes the connection. */
function bodyOf(message: IncomingMessage, signal: AbortSignal): ReadableStream<Uint8Array> {
  const decompressor = decompressors.get(message.headers['content-encoding'])?.()
  const source = decompressor ? pipeline(message, decompressor, () => {}) : message
  const chunks: AsyncIterator<Buffer> = source[Symbol.asyncIterator]()
  return new ReadableStream({
    async pull(controller) {
      const { done, value } = await chunks.next().catch((cause: unknown) => {
        throw connectionError('terminated', cause, signal)
      })
      signal.throwIfAborted()
      if (done) controller.close()
      else controller.enqueue(new Uint8Array(value))
    },
    cancel: () => void message.destroy(),
  })
}

/** What Node's own `fetch` throws in the same case. */
function connectionError(message: string, cause: unknown, signal: AbortSignal): unknown {
  return signal.aborted ? signal.reason : new TypeError(message, { cause })
}
