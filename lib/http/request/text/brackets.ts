import type { IssuePath } from '../../../codec/input/issues.js'
import { formatMessage } from '../../../rules/default-messages.js'
import { validationFailed } from '../request-error.js'
import { noValues, type TextValues } from './values.js'

// A query string or a form spells a nested value with brackets: `filter[status]=open`, `ids[]=1` or `ids[0]=1`.

const maxIndex = 999
const openingBracket = 0x5b

/** A client chooses the keys of a record, so a message shows only this much of one. */
const longestKey = 100

/** A path as the client spells it, such as `filter[tags][0]`. */
export function bracketed([first, ...rest]: IssuePath): string {
  const steps = rest.map((step) => `[${String(step).slice(0, longestKey).toWellFormed()}]`)
  return String(first) + steps.join('')
}

/**
 * The 422 for brackets that make no sense: `ids[x]` for a list (`listIndex`), or
 * `filter[status][x]` for a scalar (`nestedKey`).
 */
export function bracketError(path: IssuePath, key: 'listIndex' | 'nestedKey'): Error {
  return validationFailed([{ path, text: formatMessage(key, { field: bracketed(path), max: maxIndex }) }])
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
    const innerKey = key.slice(name.length + 1).replace(']', '')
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
  return keys.sort((a, b) => rankOf(a) - rankOf(b)).flatMap((key) => below[key])
}

function isIndexOrEmpty(key: string): boolean {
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
