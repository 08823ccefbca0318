import type { Readable } from 'node:stream'
import { isNodeStream, isWebStream, releaseStream } from '../release-stream.js'

const done = { done: true, value: undefined } as const

/**
 * An iterator whose `return` ends its source at once. That of a stream's own iterator waits behind a pending `next`,
 * so an idle stream would be held until its next item.
 */
export function iteratorOf(items: AsyncIterable<unknown>): AsyncIterator<unknown> {
  if (isWebStream(items)) return webIterator(items)
  if (isNodeStream(items)) return nodeIterator(items)
  return items[Symbol.asyncIterator]()
}

function webIterator(stream: ReadableStream): AsyncIterator<unknown> {
  const reader = stream.getReader()
  let hasFailed = false
  return {
    next: () =>
      reader.read().catch((error: unknown) => {
        hasFailed = true
        throw error
      }) as Promise<IteratorResult<unknown>>,
    async return() {
      // Cancelling a stream that has failed would give its error a second time.
      if (!hasFailed) await reader.cancel()
      return done
    },
  }
}

function nodeIterator(stream: Readable): AsyncIterator<unknown> {
  const iterator = stream[Symbol.asyncIterator]()
  let isReleased = false
  return {
    next: () =>
      iterator.next().catch((error: unknown) => {
        const isFromRelease =
          isReleased && (error as { code?: string })?.code === 'ERR_STREAM_PREMATURE_CLOSE'
        if (isFromRelease) return done
        throw error
      }),
    async return() {
      isReleased = true
      releaseStream(stream)
      return done
    },
  }
}
