import type { HeaderNode } from '../manifest/header-node.js'
import { anyMediaType, isJsonType, itemMediaTypes } from '../routing/outputs/media-types.js'
import type { PlannedResponse } from '../routing/outputs/outputs.js'
import { toTypeBox } from '../schema/typebox/to-typebox.js'
import type { Json } from './components.js'
import type { DocumentContext } from './document-context.js'

export type Content = Record<string, { schema: object; 'x-itemSchema'?: object }>

export function addContent(content: Content, mediaType: string, schema: object): void {
  const earlier = content[mediaType]
  content[mediaType] = { ...earlier, schema: earlier ? { anyOf: [earlier.schema, schema] } : schema }
}

function unreadSchema(mediaType: string): object {
  if (isJsonType(mediaType) || mediaType === anyMediaType) return {}
  return { type: 'string', ...(!mediaType.startsWith('text/') && { format: 'binary' }) }
}

/** The bodies of one status, apart from its errors. */
export function describeContent(response: PlannedResponse, { schemaOptions }: DocumentContext): Content {
  const { json, jsonTypes = ['application/json'], binary = [], items, itemTypes = itemMediaTypes } = response
  const content: Content = {}
  if (json) for (const mediaType of jsonTypes) addContent(content, mediaType, toTypeBox(json, schemaOptions))
  for (const mediaType of binary) addContent(content, mediaType, unreadSchema(mediaType))
  if (!items) return content
  for (const mediaType of itemTypes) {
    const { schema = { type: 'string' } } = content[mediaType] ?? {}
    content[mediaType] = { schema, 'x-itemSchema': toTypeBox(items, schemaOptions) }
  }
  return content
}

/** `mayBeError` says that the status can also come from an error, which does not set them. */
export function describeHeaders(headers: HeaderNode[], mayBeError: boolean): Json {
  return Object.fromEntries(
    headers.map(({ name, type, always }) => [
      name,
      { ...(always && !mayBeError && { required: true }), schema: { type } },
    ]),
  )
}
