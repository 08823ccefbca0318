import type { ValuePath } from '../../../codec/input/issues.js'
import { formatMessage } from '../../../rules/default-messages.js'
import { validationFailed } from '../request-error.js'
import { noValues, type TextValues } from './values.js'

const maxIndex = 999

/** Such as `filter[tags][0]`. A client chooses the keys of a record, so a long one is cut short. */
export function bracketed([first, ...rest]: ValuePath): string {
  return String(first) + rest.map((step) => `[${String(step).slice(0, 100).toWellFormed()}]`).join('')
}

export function misspelled(path: ValuePath, key: 'listIndex' | 'nestedKey'): Error {
  return validationFailed([{ path, text: formatMessage(key, { field: bracketed(path), max: maxIndex }) }])
}

/** The values whose keys go on after `name[`, without that level: `filter[tags][0]` becomes `tags[0]`. */
export function valuesBelow(values: TextValues, name: string): TextValues | undefined {
  let below: TextValues | undefined
  for (const key in values) {
    if (key.charCodeAt(name.length) !== 0x5b || !key.startsWith(name)) continue
    ;(below ??= noValues())[key.slice(name.length + 1).replace(']', '')] = values[key]
  }
  return below
}

/** The items of `ids[]=1` and `ids[0]=1`. An index only gives the order, so gaps close up. */
export function itemsOf(below: TextValues, path: ValuePath): unknown[] {
  const keys = Object.keys(below)
  if (keys.some((key) => !/^\d*$/.test(key) || Number(key) > maxIndex)) throw misspelled(path, 'listIndex')
  const rank = (key: string): number => (key === '' ? maxIndex + 1 : Number(key))
  return keys.sort((a, b) => rank(a) - rank(b)).flatMap((key) => below[key])
}
