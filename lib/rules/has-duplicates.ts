import { Memo } from '../graph/memo.js'

/** Whether two items are equal as JSON, whatever the order of their keys. */
export function hasDuplicates(items: unknown[]): boolean {
  if (items.length < 2) return false
  const texts = sharedTexts.recall(CanonicalTexts, undefined, () => new CanonicalTexts())
  return new Set(items.map((item) => texts.of(item))).size < items.length
}

/** In a recursive type, each list is also inside the lists above it. They share the work within one request. */
const sharedTexts = new Memo<CanonicalTexts>()

/** Gives the same text for equal JSON values. In that text, a nested object or list is only a number, such as `#7`. */
class CanonicalTexts {
  readonly #numbersByText = new Map<string, number>()
  readonly #referencesByList = new Map<unknown[], string>()

  of(value: unknown): string {
    if (!hasParts(value)) return scalarText(value)
    if (Array.isArray(value)) return `[${value.map((item) => this.#ofPart(item)).join()}]`
    const members = Object.entries(value).map(([key, part]) => `${JSON.stringify(key)}:${this.#ofPart(part)}`)
    return `{${members.sort().join()}}`
  }

  #ofPart(part: unknown): string {
    if (!hasParts(part)) return scalarText(part)
    if (!Array.isArray(part)) return this.#referenceTo(part)
    if (part.length === 0) return '[]'
    if (!this.#referencesByList.has(part)) this.#referencesByList.set(part, this.#referenceTo(part))
    return this.#referencesByList.get(part)!
  }

  #referenceTo(container: object): string {
    const text = this.of(container)
    if (!this.#numbersByText.has(text)) this.#numbersByText.set(text, this.#numbersByText.size)
    return `#${this.#numbersByText.get(text)}`
  }
}

function hasParts(value: unknown): value is object {
  return typeof value === 'object' && value !== null && !(value instanceof Date)
}

function scalarText(value: unknown): string {
  return typeof value === 'string' || value instanceof Date ? JSON.stringify(value) : String(value)
}
