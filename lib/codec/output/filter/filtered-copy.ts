import { isObject, type Properties } from './object-kinds.js'

const originalKey = Symbol('original')

/** It inherits nothing, so a key such as `__proto__` or `constructor` is plain data in a copy. */
const prototype: object = Object.create(null)

/** What is left of an object after a `toJSON` or a mark has left fields out. Required ones may be among those. */
export type FilteredCopy = Properties & { [originalKey]: Properties }

/** A copy that has no fields yet. */
export function emptyCopyOf(original: Properties): FilteredCopy {
  const copy: FilteredCopy = Object.create(prototype)
  copy[originalKey] = originalOf(original)
  return copy
}

export function isFilteredCopy(value: unknown): boolean {
  return isObject(value) && originalKey in value
}

/** The object that a copy stands for. Any other object stands for itself. */
export function originalOf(value: Properties): Properties {
  return (value as Partial<FilteredCopy>)[originalKey] ?? value
}
