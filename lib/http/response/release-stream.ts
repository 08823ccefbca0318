import type { Readable } from 'node:stream'

export function isNodeStream(value: object): value is Readable {
  const { pipe, destroy } = value as Partial<Readable>
  return typeof pipe === 'function' && typeof destroy === 'function'
}

export function isWebStream(value: object): value is ReadableStream {
  return typeof (value as Partial<ReadableStream>).getReader === 'function'
}

/** Frees what a stream holds, such as a file or a cursor, when none of it will be sent. Any other value is left alone. */
export function releaseStream(value: unknown): void {
  if (typeof value !== 'object' || value === null) return
  // A file that is still being opened may yet fail, and an error that nobody hears ends the process.
  if (isNodeStream(value)) value.on('error', ignore).destroy()
  else if (isWebStream(value)) value.cancel().catch(ignore)
}

function ignore(): void {}
