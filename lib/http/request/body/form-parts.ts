import type { IncomingHttpHeaders } from 'node:http'
import { finished, Readable } from 'node:stream'
import type { BusboyConstructor, BusboyHeaders } from '@fastify/busboy'

/** One part of a multipart form. It must be read to its end before the next one comes. */
export interface FormPart {
  name: string
  /** Undefined for a field, and empty for a file input that was left empty. */
  filename: string | undefined
  bytes: Readable
}

/**
 * Every part of a form as a stream of bytes, without the library's limits.
 * So text is bounded and decoded as strictly as a JSON body.
 */
export function formParts(
  Busboy: BusboyConstructor,
  payload: Readable,
  headers: IncomingHttpHeaders,
): AsyncIterable<FormPart> {
  const parser = new Busboy({ headers: headers as BusboyHeaders, isPartAFile: () => true })
  const parts = new Readable({ objectMode: true, read() {} })
  let latest: Readable | undefined
  let hasBytes = false

  function fail(error: Error): void {
    latest?.destroy(error)
    parts.destroy(error)
  }

  parser.on('file', (name: string | undefined, bytes: Readable, filename: string | undefined) => {
    latest = bytes.on('error', fail)
    if (name !== undefined && name in Object.prototype)
      fail(new Error('prototype property is not allowed as field name'))
    else parts.push({ name: unescaped(name ?? ''), filename: filename && unescaped(filename), bytes })
  })
  parser.on('finish', () => parts.push(null))
  // An empty body is an empty form.
  parser.on('error', (error: Error) => (hasBytes ? fail(error) : parts.push(null)))
  // The reader may have gone by then, and an error without a listener would end the process.
  parts.on('error', () => {})
  finished(payload, { writable: false }, (error) => error && fail(error))
  payload.once('data', () => (hasBytes = true)).pipe(parser)
  return parts
}

/** HTML has a browser write a quote in the name of a field or a file as `%22`. It leaves a `%` as it is. */
function unescaped(name: string): string {
  return name.replaceAll('%22', '"')
}
