import { type Alternative, countRange, type CountRange, type FlatSchema, valuesOf } from './alternative.js'
import { isEmpty } from './objects.js'

/** How many positions have a schema of their own. */
export function prefixLength(array: Alternative): number {
  return Math.max(0, ...valuesOf(array, 'prefixItems').map((items) => items.length))
}

export function itemAt({ parts, reader }: Alternative, index: number): FlatSchema {
  const schemas = parts.flatMap(({ keywords: { prefixItems = [], items } }) => {
    const schema = index < prefixItems.length ? prefixItems[index] : items
    return schema ?? []
  })
  return reader.read(...schemas)
}

/** `items: false` ends an array as `maxItems` does. */
export function lengthRange(array: Alternative): CountRange {
  const { min, max } = countRange(array, 'Items')
  const lastIndex = Math.min(max, prefixLength(array))
  for (let index = 0; index <= lastIndex; index++) {
    if (isEmpty(itemAt(array, index))) return { min, max: index }
  }
  return { min, max }
}
