import { issueAt, type IssuePath } from '../../../codec/input/issues.js'
import { maxBrackets } from '../../../routing/inputs/spelling.js'
import { fieldMessage } from '../../../rules/default-messages.js'
import { validationFailed } from '../request-error.js'
import { noValues, ownValue, type TextValues } from './values.js'

// A query string or a form spells a nested value with brackets: `filter[status]=open`, `ids[]=1` or `ids[0]=1`.

const maxIndex = 999
const maxKeys = 1000
const openingBracket = 0x5b

/** A client chooses the keys of a record, so a message shows only this much of one. */
const longestKey = 100

/** All that was sent under one name. */
export interface Sent {
  /** The value of `name=…`, or a list if that came several times. */
  plain?: unknown
  /** The values of `name[…]=…`, as `valuesBelow` gives them. */
  below?: TextValues
}

export function sentAs(values: TextValues, name: string): Sent {
  return sentOf(ownValue(values, name), valuesBelow(values, name))
}

/** The app's own `querystringParser`, such as qs, may have made an object of the brackets already. */
export function sentOf(plain: unknown, below?: TextValues): Sent {
  return isParsedObject(plain) ? { below: plain } : { plain, below }
}

function isParsedObject(value: unknown): value is TextValues {
  return typeof value === 'object' && Object.prototype.toString.call(value) === '[object Object]'
}

/** What was sent for each key of an object, or for each index of a list. `__proto__` is left out. */
export function sentByName(below: TextValues): Map<string, Sent> {
  const sent = new Map<string, Sent>()
  for (const [name, spellings] of groupByName(below)) {
    if (name !== '__proto__') sent.set(name, sentAs(spellings, name))
  }
  return sent
}

/** A path as the client spells it, such as `filter[tags][0]`. */
export function bracketed([first, ...rest]: IssuePath): string {
  const steps = rest.map((step) => `[${String(step).slice(0, longestKey).toWellFormed()}]`)
  return String(first) + steps.join('')
}

const limits = { listIndex: maxIndex, tooDeep: maxBrackets, tooManyKeys: maxKeys }

/** The 422 for brackets that make no sense, such as `ids[x]` for a list, or that go past a limit. */
export function bracketError(
  path: IssuePath,
  key: keyof typeof limits | 'nestedKey' | 'missingIndex' | 'mixedBrackets' | 'required',
): Error {
  const max = limits[key as keyof typeof limits]
  return validationFailed([issueAt(path, fieldMessage(key, { max }), bracketed(path))])
}

/** `below` has the keys under `path`, which have lost their first pair of brackets. */
export function checkBracketDepth(below: TextValues, path: IssuePath): void {
  const left = maxBrackets - (path.length - 1)
  const isTooDeep = Object.keys(below).some((key) => key.split('[', left + 1).length > left)
  if (isTooDeep) throw bracketError(path.slice(0, 1), 'tooDeep')
}

export function checkKeyCount(below: TextValues, name: string): void {
  if (Object.keys(below).length > maxKeys) throw bracketError([name], 'tooManyKeys')
}

/**
 * The values whose keys begin with `name[`, without that level: below `filter`, `filter[tags][0]` is `tags[0]`.
 * Undefined if there are none.
 */
export function valuesBelow(values: TextValues, name: string): TextValues | undefined {
  let below: TextValues | undefined
  for (const key in values) {
    const isBelow = key.charCodeAt(name.length) === openingBracket && key.startsWith(name)
    if (!isBelow) continue
    // In `sizes[a]b]`, the first `]` is part of the key.
    const innerKey = key.slice(name.length + 1).replace(/\](?=\[|$)/, '')
    below ??= noValues()
    below[innerKey] = values[key]
  }
  return below
}

/**
 * The items of a list, from the values below its name.
 * An index only gives the order, so `ids[0]` and `ids[7]` are two items.
 */
export function itemsOf(below: TextValues, path: IssuePath): unknown[] {
  const keys = Object.keys(below)
  if (!keys.every(isIndexOrEmpty)) throw bracketError(path, 'listIndex')
  return keys.sort(byIndex).flatMap((key) => below[key])
}

/** Whether the first brackets of all keys have digits or nothing in them, as in `sort[0][by]` and `ids[]`. */
export function hasOnlyIndexes(below: TextValues): boolean {
  return Object.keys(below).every((key) => /^\d*(?:\[|$)/.test(key))
}

export function byIndex(one: string, other: string): number {
  return rankOf(one) - rankOf(other)
}

export function isIndexOrEmpty(key: string): boolean {
  return /^\d*$/.test(key) && Number(key) <= maxIndex
}

/** The items of `ids[]` come after all those with an index. */
function rankOf(key: string): number {
  return key === '' ? maxIndex + 1 : Number(key)
}

/**
 * Sorts values by what stands before any bracket, so that `tags`, `tags[]` and `tags[0]` are together.
 * Reading a record would otherwise go through all its keys once for each key.
 */
export function groupByName(values: TextValues): Map<string, TextValues> {
  const groups = new Map<string, TextValues>()
  for (const key of Object.keys(values)) {
    const name = key.split('[', 1)[0]!
    if (!groups.has(name)) groups.set(name, noValues())
    groups.get(name)![key] = values[key]
  }
  return groups
}
