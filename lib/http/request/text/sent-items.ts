import type { IssuePath } from '../../../codec/input/issues.js'
import type { ArrayShape, Shape, TupleShape } from '../../../schema/shape/shape.js'
import { flatMembers, isScalar } from '../../../schema/shape/union.js'
import { bracketError, byIndex, isIndexOrEmpty, type Sent, sentAs, groupByName, sentOf } from './brackets.js'
import { isOnOrOff } from './flat-reader.js'
import { noValues, type TextValues } from './values.js'

/** What was sent for each item of a list of objects, of lists or of a tuple. `lists` are the types that it may have. */
export function sentItems(below: TextValues, lists: (ArrayShape | TupleShape)[], path: IssuePath): Sent[] {
  const groups = groupByName(below)
  const indexes = [...groups.keys()]
  const items = lists.flatMap((list) => (list.kind === 'array' ? flatMembers(list.items) : []))
  if (!indexes.every(isIndexOrEmpty)) {
    // With its `repeat` format, qs writes `sort[by]=name&sort[by]=age`.
    if (indexes.every((name) => hasField(items, name))) return itemsWithoutIndex(below, items, path)
    throw bracketError(path, 'listIndex')
  }

  indexes.sort(byIndex)
  if (lists.every(({ kind }) => kind === 'tuple')) refuseGaps(indexes, path)
  return indexes.flatMap((index) => {
    const sent = sentAs(groups.get(index)!, index)
    if (index !== '') return [sent]
    const whole = [sent.plain ?? []].flat().map((value) => sentOf(value))
    return sent.below ? [...whole, ...itemsWithoutIndex(sent.below, items, path)] : whole
  })
}

/** A tuple's items are known by their place, so `range[1]=5` must not become the first. */
function refuseGaps(indexes: string[], path: IssuePath): void {
  const gap = indexes.findIndex((index, place) => index !== '' && Number(index) !== place)
  if (gap !== -1) throw bracketError([...path, gap], 'required')
}

/**
 * `sort[][by]=name&sort[][by]=age` has two items. But nothing tells which of them one `sort[][order]=desc` belongs to.
 * So it is read only if the number of items is certain, and each key has a value for each item.
 */
function itemsWithoutIndex(below: TextValues, items: Shape[], path: IssuePath): Sent[] {
  const columns = Object.entries(below).map(([key, value]) => ({ key, values: [value].flat() }))
  const isOnlyKey = columns.length === 1
  const counted = columns.find(({ key }) => isScalarField(items, key, { required: !isOnlyKey }))
  if (!counted) throw bracketError(path, 'missingIndex')
  const count = counted.values.length
  if (count === 1) return [{ below }]

  const isTable = columns.every(({ key, values }) => values.length === count && isScalarField(items, key))
  if (!isTable || columns.some(({ key, values }) => mayHaveTick(items, key, values)))
    throw bracketError(path, 'missingIndex')
  return counted.values.map((_, index) => {
    const row = noValues()
    for (const { key, values } of columns) row[key] = values[index]
    return { below: row }
  })
}

/** A hidden `0` and its ticked checkbox are two values of one item, so they cannot be counted. */
function mayHaveTick(items: Shape[], name: string, values: unknown[]): boolean {
  const fields = items.flatMap((item) => (item.kind === 'object' ? item.fields : []))
  if (!fields.some((field) => field.name === name && isOnOrOff(field))) return false
  return values.some((value, index) => values[index - 1] === '0' && value !== '0')
}

function hasField(items: Shape[], name: string): boolean {
  return items.some((item) => item.kind === 'object' && item.fields.some((field) => field.name === name))
}

function isScalarField(items: Shape[], name: string, { required = false } = {}): boolean {
  if (items.length === 0) return false
  return items.every((item) => {
    const field = item.kind === 'object' ? item.fields.find((each) => each.name === name) : undefined
    if (!field || !isScalar(field.shape)) return false
    return !required || field.absent === 'required'
  })
}
