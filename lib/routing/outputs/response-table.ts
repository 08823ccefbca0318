import { type Answer, isText, type AnswerHeaders } from '../../manifest/answer-node.js'
import { errorsIn } from '../../manifest/error-answer.js'
import { type HeaderNode, joinHeaders } from '../../manifest/header-node.js'
import type { TypeNode } from '../../manifest/type-node.js'
import { isHeaderOfSuccess } from '../errors/is-header-of-success.js'
import { anyMediaType, eventStream, isJsonLinesType, isJsonType, itemMediaTypes } from './media-types.js'
import { hasNoContent, type PlannedResponse } from './outputs.js'

const union = (earlier: string[] | undefined, more: string[]): string[] => [
  ...new Set([...(earlier ?? []), ...more]),
]

function append(table: Map<number, TypeNode[]>, status: number, node: TypeNode): void {
  table.set(status, [...(table.get(status) ?? []), node])
}

/** Sorts an action's answers by status, with their media types and headers. */
export class ResponseTable {
  readonly responses = new Map<number, PlannedResponse>()
  /** The types of the JSON that the action returns, of that which its helpers send, and of its streams' items. */
  readonly returned = new Map<number, TypeNode[]>()
  readonly sent = new Map<number, TypeNode[]>()
  readonly streamed = new Map<number, TypeNode[]>()
  readonly #answered = new Set<number>()

  /** A manifest of format 1 has one `mediaType` for all the text and bytes of an action. */
  constructor(private readonly mediaType: string | undefined) {}

  readonly at = (status: number): PlannedResponse =>
    this.responses.get(status) ?? this.responses.set(status, {}).get(status)!

  add(status: number, answer: Answer): void {
    const response = this.at(status)
    this.#addHeaders(status, answer.headers ?? [])
    const own = answer.mediaTypes ?? (this.mediaType ? [this.mediaType] : [])
    if (answer.kind === 'void') response.mayBeEmpty = true
    if (answer.kind === 'stream') this.#addStream(status, answer.type, answer)
    if (hasNoContent(status)) return
    if (answer.kind === 'foreign') this.#addBinary(status, ['application/json', anyMediaType])
    if (answer.kind === 'binary') this.#addBinary(status, own.length > 0 ? own : ['application/octet-stream'])
    if (answer.kind !== 'json' && answer.kind !== 'sent') return
    const mayBeText = isText(answer.type) || (answer.type.kind === 'unknown' && answer.mediaTypes)
    const raw = mayBeText ? own.filter((type) => !isJsonType(type)) : []
    this.#addBinary(status, raw)
    if (isText(answer.type) && raw.some((type) => type !== anyMediaType)) {
      response.isText = true
      if (answer.mayBeUnlabelled) this.#addBinary(status, ['text/plain'])
      if (!own.some(isJsonType) && !own.includes(anyMediaType)) return
    }
    this.#addJsonTypes(status, answer)
    append(answer.kind === 'json' ? this.returned : this.sent, status, answer.type)
  }

  /** For JSON whose type `@ApiResponse` gives. */
  addAnswerHeaders(status: number, answer: AnswerHeaders): void {
    this.#addHeaders(status, answer.headers ?? [])
    this.#addJsonTypes(status, answer)
  }

  addErrorHeaders(answers: Answer[]): void {
    for (const error of errorsIn(answers)) {
      const status = error.status ?? error.thrown?.status
      const { headers } = error as AnswerHeaders
      if (!headers || typeof status !== 'number') continue
      const sent = headers.filter(({ name }) => !isHeaderOfSuccess(name.toLowerCase(), status))
      this.#addHeaders(status, sent)
    }
  }

  #addBinary(status: number, types: string[]): void {
    if (types.length > 0) this.at(status).binary = union(this.at(status).binary, types)
  }

  #addJsonTypes(status: number, { mediaTypes = [], mayBeUnlabelled }: AnswerHeaders): void {
    const own = mediaTypes.filter(isJsonType)
    const isUsualToo = own.length === 0 || mayBeUnlabelled
    this.at(status).jsonTypes = union(
      this.at(status).jsonTypes,
      isUsualToo ? ['application/json', ...own] : own,
    )
  }

  /** Text and bytes go out as they are under a content type that has no framing for items. */
  #addStream(status: number, items: TypeNode, { mediaTypes = [], mayBeUnlabelled }: AnswerHeaders): void {
    append(this.streamed, status, items)
    const framed = mediaTypes.filter((type) => type === eventStream || isJsonLinesType(type))
    const others = mediaTypes.filter((type) => !framed.includes(type))
    const isRaw = isText(items) || items.kind === 'bytes'
    const isNegotiated = mediaTypes.length === 0 || mayBeUnlabelled || (others.length > 0 && !isRaw)
    const types = hasNoContent(status) ? [] : [...framed, ...(isNegotiated ? itemMediaTypes : [])]
    this.at(status).itemTypes = union(this.at(status).itemTypes, types)
    if (!hasNoContent(status) && (isRaw || items.kind === 'unknown')) this.#addBinary(status, others)
  }

  /** A header is always there only if every answer of its status has it. */
  #addHeaders(status: number, headers: HeaderNode[]): void {
    const response = this.at(status)
    const isFirst = !this.#answered.has(status)
    this.#answered.add(status)
    const joined = isFirst ? headers : joinHeaders(response.headers ?? [], headers)
    if (joined.length > 0) response.headers = joined
  }
}
