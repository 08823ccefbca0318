import { sharedSymbol } from './shared-by-copies.js'

const nameKey = sharedSymbol('class')

/** Makes `instanceof Class` true for an instance of another copy's `Class` too. A subclass keeps the ordinary test. */
export function sameInEveryCopy(Class: { prototype: object }, name: string): void {
  const brand = sharedSymbol(`class.${name}`)
  Object.defineProperties(Class.prototype, { [brand]: { value: true }, [nameKey]: { value: name } })
  Object.defineProperty(Class, Symbol.hasInstance, {
    value(this: unknown, value: unknown): boolean {
      if (this !== Class) return Function.prototype[Symbol.hasInstance].call(this, value)
      return typeof value === 'object' && value !== null && brand in value
    },
  })
}

/** Whether two prototypes are one, or are those of one class in two copies. */
export function isSamePrototype(one: object, other: object): boolean {
  const nameOf = (prototype: object): unknown => Object.getOwnPropertyDescriptor(prototype, nameKey)?.value
  if (one === other) return true
  return nameOf(one) !== undefined && nameOf(one) === nameOf(other)
}
