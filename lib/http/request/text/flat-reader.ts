import type { IssuePath } from '../../../codec/input/issues.js'
import { holdsText, spellsNull } from '../../../routing/inputs/spelling.js'
import type { ArrayShape, Field } from '../../../schema/shape/shape.js'
import { flatMembers, isNullable, jsonTypes } from '../../../schema/shape/union.js'
import { bracketError, itemsOf, type Sent } from './brackets.js'
import { fromJsonList, takesCommas, textParser } from './parse-text.js'
import { noValues, type TextValues } from './values.js'

export type TextField = Pick<Field, 'shape' | 'absent'>

/** Gives the JSON of what was sent at `path`, or undefined if that counts as missing. */
export type SentReader = (sent: Sent, path: IssuePath) => unknown

/** Reads a scalar, or a list of scalars. */
export function flatReader(field: TextField): SentReader {
  const list = flatMembers(field.shape).find((member) => member.kind === 'array')
  if (list) return listReader(field, list)
  const read = scalarReader(field)
  return ({ plain, below }, path) => {
    if (below) throw bracketError(path, 'nestedKey')
    return read(plain)
  }
}

/**
 * A browser sends `age=` for an input that was left blank.
 * For an optional field that cannot be empty text, that means missing.
 */
function skipsEmptyText({ shape, absent }: TextField): boolean {
  return absent !== 'required' && !holdsText(shape, '')
}

export function scalarReader(field: TextField): (value: unknown) => unknown {
  const parse = textParser(field.shape)
  const skipsEmpty = skipsEmptyText(field)
  const mayBeCheckbox = isOnOrOff(field)
  return (value) => {
    if (value === '' && skipsEmpty) return undefined
    if (mayBeCheckbox && Array.isArray(value)) return lastState(value, parse)
    return parse(value)
  }
}

/** Whether the type is `boolean`, `true` or `0 | 1`. */
export function isOnOrOff({ shape }: Pick<TextField, 'shape'>): boolean {
  return flatMembers(shape).every((member) => {
    if (member.kind === 'enum') return member.values.every(isState)
    return member.kind === 'boolean' || member.kind === 'null'
  })
}

function isState(value: unknown): boolean {
  return typeof value === 'boolean' || value === 0 || value === 1
}

/**
 * A checkbox sends nothing unless it is ticked, so a form has a hidden `0` of the same name before it. The last wins.
 * If any text is no state of a checkbox, all stay for validation to refuse.
 */
function lastState(texts: unknown[], parse: (value: unknown) => unknown): unknown {
  const states = texts.filter((text) => text !== '').map(parse)
  return states.length > 0 && states.every(isState) ? states.at(-1) : texts
}

/**
 * Reads `ids=1&ids=2`, `ids=1,2`, `ids[]=1`, `ids[0]=1` and `ids=[1,2]`.
 * `list` is the member of the field's type that is an array.
 */
function listReader(field: TextField, list: ArrayShape): SentReader {
  const { shape } = field
  const parse = textParser(shape)
  const parseItem = itemParser(list)
  const skipsEmpty = skipsEmptyText(field)
  const takesNull = spellsNull(shape)
  // `ids=1` is `[1]` for `int[]`, but `1` for `int | int[]`.
  const isAlwaysList = flatMembers(shape).length === (isNullable(shape) ? 2 : 1)
  const commasAreText = takesCommas(list.items) || takesCommas(shape)
  const split = commasAreText ? asItIs : splitAtCommas
  const takesMixedItems = jsonTypes(list.items).length > 1
  const areCheckboxes = isOnOrOff({ shape: list.items })
  const takesDecimals = !commasAreText && flatMembers(list.items).some(({ kind }) => kind === 'number')
  const jsonIsText = holdsText(list.items, '[]') || holdsText(shape, '[]')

  return ({ plain, below }, path) => {
    if (plain === 'null' && takesNull && !below) return null
    // `tags=["a"]` is one tag. Only inside an object does Swagger UI write a list of strings as JSON.
    const mayBeJson = !jsonIsText || path.length > 1
    let sent = mayBeJson ? fromJsonList(plain, takesMixedItems) : plain
    if (below) {
      const indexed = itemsOf(areCheckboxes ? withLastStates(below, parseItem) : below, path)
      // `prices[]=1,50` has a decimal comma, and is no two prices.
      if (takesDecimals && indexed.some(hasComma)) return indexed.map(parseItem)
      const items = [sent ?? [], indexed].flat()
      // `ids[]=` is then treated like `ids=`, which may mean missing.
      sent = isAlwaysList && items.length === 1 ? items[0] : items
    }
    if (sent === undefined) return undefined
    if (sent === '' && skipsEmpty) return undefined
    const value = Array.isArray(sent) ? sent.flatMap(split) : split(sent)
    if (Array.isArray(value)) return value.map(parseItem)
    return isAlwaysList ? [parseItem(value)] : parse(value)
  }
}

/** `days[0]=0&days[0]=1` is one ticked checkbox. Without an index, each value is an item. */
function withLastStates(below: TextValues, parse: (value: unknown) => unknown): TextValues {
  const states = noValues()
  for (const [index, value] of Object.entries(below))
    states[index] = index !== '' && Array.isArray(value) ? lastState(value, parse) : value
  return states
}

function hasComma(value: unknown): value is string {
  return typeof value === 'string' && value.includes(',')
}

/** qs writes a null item as `ids[1]=`. Leaving it out would move the items after it. */
function itemParser({ items }: ArrayShape): (value: unknown) => unknown {
  const parse = textParser(items)
  if (!isNullable(items) || holdsText(items, '')) return parse
  return (value) => (value === '' ? null : parse(value))
}

function asItIs(value: unknown): unknown {
  return value
}

export function splitAtCommas(value: unknown): unknown {
  return hasComma(value) ? value.split(',') : value
}
