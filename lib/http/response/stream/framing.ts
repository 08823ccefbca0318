import type { FastifyReply } from 'fastify'
import { essenceOf, eventStream, isJsonLinesType, jsonLines } from '../../../routing/outputs/media-types.js'
import { splitHeaderList } from '../../request/text/split-header-list.js'
import { contentTypeOf } from '../content-type-of.js'
import { prefersEvents } from './prefers-events.js'

/** How items are put on the wire: as events, as lines, or as the text or bytes that they are. */
export type Framing = 'events' | 'lines' | 'raw'

/**
 * The text that goes around an item's JSON.
 * JSON has no line break of its own, so no item can add an event or a line.
 */
export const frames = {
  events: (json: string): string => `data: ${json}\n\n`,
  lines: (json: string): string => `${json}\n`,
  error: (json: string): string => `event: error\ndata: ${json}\n\n`,
  comment: ': keep-alive\n\n',
}

/** The framing that the reply's own content type asks for. `mayBeRaw` says that the items are text or bytes. */
function ownFraming(reply: FastifyReply, mayBeRaw: boolean): Framing | undefined {
  const type = contentTypeOf(reply)
  if (!type) return undefined
  if (essenceOf(type) === eventStream) return 'events'
  if (isJsonLinesType(type)) return 'lines'
  return mayBeRaw ? 'raw' : undefined
}

export function chooseFraming(reply: FastifyReply, mayBeRaw: boolean): Framing {
  return ownFraming(reply, mayBeRaw) ?? (prefersEvents(reply.request.headers.accept) ? 'events' : 'lines')
}

export function labelStream(reply: FastifyReply, framing: Framing): void {
  if (ownFraming(reply, true) !== framing) {
    reply.type(framing === 'events' ? eventStream : jsonLines)
    varyByAccept(reply)
  }
  if (framing === 'raw') return
  // nginx would otherwise hold items back until its buffer is full.
  reply.header('x-accel-buffering', 'no')
  if (framing === 'events' && !reply.hasHeader('cache-control')) reply.header('cache-control', 'no-cache')
}

function varyByAccept(reply: FastifyReply): void {
  const names = splitHeaderList(String(reply.getHeader('vary') ?? ''))
  const isCovered = names.some((name) => name === '*' || name.toLowerCase() === 'accept')
  if (!isCovered) reply.header('vary', [...names, 'Accept'].join(', '))
}
