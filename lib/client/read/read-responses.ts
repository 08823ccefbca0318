import type { ApiDocument } from '../../diff/document/api-document.js'
import type { JsonObject } from '../../diff/document/json.js'
import { otherErrorText, undescribedText } from '../../openapi/response-descriptions.js'
import {
  anyMediaType,
  essenceOf,
  eventStream,
  isJsonLinesType,
  isJsonType,
} from '../../routing/outputs/media-types.js'
import { alternativesOf, type ClientType, unknownType } from './client-type.js'
import type { ListedOperation } from './list-operations.js'
import type { TypeReader } from './type-reader.js'

/** One way in which a response's body comes. */
export type ClientContent =
  | { form: 'json' | 'jsonLines' | 'jsonEvents'; type: ClientType }
  | { form: 'text' | 'blob'; mediaType: string }
  | { form: 'textEvents' | 'nothing' | 'skipped' | 'undescribed' }

export interface ClientResponses {
  /** By status, by a range such as `4XX`, and always `default`. The first content that takes a body reads it. */
  byStatus: Map<string, ClientContent[]>
  /** The document lists all that the operation's own code answers. Other statuses can only come from around it. */
  isComplete: boolean
}

const nothing: ClientContent[] = [{ form: 'nothing' }]
const undescribed: ClientContent[] = [{ form: 'json', type: unknownType }, { form: 'undescribed' }]

export function readResponses(
  listed: ListedOperation,
  document: ApiDocument,
  types: TypeReader,
): ClientResponses {
  const byStatus = new Map<string, ClientContent[]>()
  let isComplete = false
  let mayDefaultSucceed = false
  for (const [status, value] of document.entries(
    listed.operation.responses,
    `the responses of ${listed.place}`,
  )) {
    if (!/^([2-5](\d\d|XX)|default)$/.test(status)) continue
    const place = `${listed.place} ${status}`
    const response = document.object(value, place)
    if (response.description === undescribedText) continue
    const content = document
      .entries(response.content, place)
      .flatMap(([mediaType, media]) =>
        contentOf(essenceOf(mediaType), document.object(media, place), place, types),
      )
    const hasNoBody = status === '204' || status === '304'
    byStatus.set(status, hasNoBody ? nothing : completed(status, content))
    if (status !== 'default') continue
    isComplete = response.description === otherErrorText
    mayDefaultSucceed = !isComplete
  }

  const others = byStatus.get('default') ?? undescribed
  const listsSuccess = [...byStatus.keys()].some((status) => status.startsWith('2'))
  if (!byStatus.has('2XX') && mayDefaultSucceed) byStatus.set('2XX', others)
  else if (!listsSuccess && !listsRedirect(byStatus)) byStatus.set('2XX', undescribed)
  if (byStatus.has('2XX') && !byStatus.has('204')) byStatus.set('204', nothing)
  byStatus.delete('default')
  byStatus.set('default', others)
  if (listed.method === 'HEAD') for (const status of byStatus.keys()) byStatus.set(status, nothing)
  return { byStatus, isComplete }
}

export function listsRedirect(byStatus: Map<string, unknown>): boolean {
  return [...byStatus.keys()].some((status) => /^30[12378]$/.test(status))
}

function completed(status: string, content: ClientContent[]): ClientContent[] {
  const isRange = (each: ClientContent): boolean => 'mediaType' in each && each.mediaType.includes('*')
  if (content.length > 0) return [...content.filter((each) => !isRange(each)), ...content.filter(isRange)]
  if (status.startsWith('2')) return nothing
  if (status.startsWith('3')) return [{ form: 'skipped' }]
  // An error has no content in the document if the app's own handler writes it.
  return undescribed
}

function contentOf(mediaType: string, media: JsonObject, place: string, types: TypeReader): ClientContent[] {
  const itemSchema = media['x-itemSchema']
  if (isJsonLinesType(mediaType)) return [{ form: 'jsonLines', type: types.read(itemSchema, place) }]
  if (mediaType === eventStream)
    return [itemSchema ? { form: 'jsonEvents', type: types.read(itemSchema, place) } : { form: 'textEvents' }]
  if (isJsonType(mediaType)) {
    const type = types.read(media.schema, place)
    // Fastify sends the string that a plain route returns as it is.
    const mayBeText = alternativesOf(type).some(({ kind }) => kind === 'string' || kind === 'unknown')
    return [
      { form: 'json', type },
      ...(mayBeText ? [{ form: 'text', mediaType: 'text/plain' } as const] : []),
    ]
  }
  // A `Blob` that an action returns is sent with its own type, which the document does not know.
  if (mediaType === 'application/octet-stream') return [{ form: 'blob', mediaType: anyMediaType }]
  const isBinary = (media.schema as JsonObject | undefined)?.format === 'binary'
  const isText = !isBinary && /^text\/|[/+]xml$/.test(mediaType)
  return [{ form: isText ? 'text' : 'blob', mediaType }]
}
