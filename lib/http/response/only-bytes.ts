import { pipeline, type Readable, Transform } from 'node:stream'
import { serverError } from './server-error.js'

const isWritable = (chunk: unknown): boolean => typeof chunk === 'string' || chunk instanceof Uint8Array

function notBytes(): Error {
  return serverError(
    'A returned stream gave an object, but its type does not show items. Declare the return type as AsyncIterable<Item>.',
  )
}

/** Writing an object to a response throws where nothing catches it, and ends the process. This fails the stream. */
export function onlyBytes(body: object): object {
  if (body instanceof ReadableStream) return body.pipeThrough(webCheck())
  if (!(body as Readable).readableObjectMode) return body
  const check = new Transform({
    writableObjectMode: true,
    writableHighWaterMark: 1,
    transform: (chunk, _encoding, done) => (isWritable(chunk) ? done(null, chunk) : done(notBytes())),
  })
  // The error reaches Fastify through the last stream.
  return pipeline(body as Readable, check, () => {})
}

function webCheck(): TransformStream {
  return new TransformStream({
    transform(chunk, controller) {
      if (!isWritable(chunk)) throw notBytes()
      controller.enqueue(chunk)
    },
  })
}
