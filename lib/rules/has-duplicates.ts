import { Memo } from '../graph/memo.js'

/** Whether two items are equal as JSON, whatever the order of their keys. Only items with one hash are compared. */
export function hasDuplicates(items: unknown[]): boolean {
  if (items.length < 2) return false
  const firstByHash = new Map<number, unknown>()
  const texts = new Set<string>()
  const hashesWithText = new Set<number>()
  for (const item of items) {
    const hash = hashOf(item)
    if (!firstByHash.has(hash)) {
      firstByHash.set(hash, item)
      continue
    }
    if (!hashesWithText.has(hash)) texts.add(canonicalText(firstByHash.get(hash)))
    hashesWithText.add(hash)
    const text = canonicalText(item)
    if (texts.has(text)) return true
    texts.add(text)
  }
  return false
}

/** The same text for equal JSON values. */
function canonicalText(value: unknown): string {
  if (typeof value === 'string' || value instanceof Date) return JSON.stringify(value)
  if (typeof value !== 'object' || value === null) return String(value)
  if (Array.isArray(value)) return `[${value.map(canonicalText).join()}]`
  const members = Object.entries(value).map(([key, part]) => `${JSON.stringify(key)}:${canonicalText(part)}`)
  return `{${members.sort().join()}}`
}

/** A client cannot know it, and so cannot send many items with one hash. */
const seed = Math.floor(Math.random() * 2 ** 30)

/** In a recursive type, each list is also inside the lists above it. One request hashes it once. */
const hashesOfLists = new Memo<number>()

function hashOf(value: unknown): number {
  if (typeof value !== 'object' || value === null) return hashOfText(String(value))
  if (value instanceof Date) return hashOfText(String(value.getTime()))
  if (Array.isArray(value)) return hashOfList(value)
  // A sum is the same in any order.
  let sum = 0
  for (const key of Object.keys(value)) {
    const part = (value as Record<string, unknown>)[key]
    sum = (sum + mix(mix(hashOfText(key), 1), hashOf(part))) | 0
  }
  return sum
}

function hashOfList(list: unknown[]): number {
  if (list.length === 0) return seed
  return hashesOfLists.recall(hashOfList, list, () =>
    list.reduce((hash: number, item) => mix(mix(hash, 2), hashOf(item)), seed),
  )
}

function hashOfText(text: string): number {
  let hash = seed
  for (let index = 0; index < text.length; index++) hash = mix(hash, text.charCodeAt(index))
  return hash
}

/** Spreads each bit of both numbers over the result. */
function mix(hash: number, more: number): number {
  const product = Math.imul(hash ^ more, 0x5bd1e995)
  return product ^ (product >>> 15)
}
