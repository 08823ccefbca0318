import { isUtf8 } from 'node:buffer'
import type { FastifyRequest } from 'fastify'
import { RequestError } from '../request-error.js'
import type { PartResult, RequestPart } from '../request-parts.js'
import type { TextValues } from './values.js'

/** The runs of escaped bytes that are not UTF-8: `%C3%A9` is, and `%E9` is not. */
export function badEscapesIn(text: string): string[] {
  const runs = text.match(/(?:%[89a-f][\da-f])+/gi) ?? []
  return runs.filter((run) => !isUtf8(Buffer.from(run.replaceAll('%', ''), 'hex')))
}

/**
 * The 400 for `?name=caf%E9`. Fastify's parser leaves such text escaped, and Node's makes `�` of it. An app's own parser
 * that decodes Latin-1 does neither, and passes. So does a key that the route ignores, such as a tracker's.
 */
export function refuseBadEscapes({ url, query }: FastifyRequest, part: RequestPart): PartResult | undefined {
  if (!url.includes('%')) return undefined
  const badEscapes = badEscapesIn(url)
  if (badEscapes.length === 0) return undefined

  const signs = new RegExp([...new Set(badEscapes), '\ufffd'].join('|'))
  for (const [key, value] of Object.entries((query ?? {}) as TextValues)) {
    // A key that could not be decoded still has its brackets escaped.
    const name = key.split(/\[|%5b/i, 1)[0]!
    if (part.declares?.(name) && signs.test(key + JSON.stringify(value)))
      return { error: new RequestError(400, 'The query string is not valid UTF-8 text') }
  }
  return undefined
}
