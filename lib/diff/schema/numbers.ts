import { multipleOf } from '../../rules/number.js'
import { type Alternative, valuesOf } from './alternative.js'

export interface NumberLimit {
  value: number
  isExclusive: boolean
}

export interface NumberRules {
  isInteger: boolean
  lower: NumberLimit
  upper: NumberLimit
  factors: number[]
}

export function isMultiple(value: number, factor: number): boolean {
  return multipleOf(factor).test(value)
}

export function numberRules(alternative: Alternative): NumberRules {
  const factors = valuesOf(alternative, 'multipleOf')
  const hasIntegerType = valuesOf(alternative, 'type').some((type) => ![type].flat().includes('number'))
  const isInteger = hasIntegerType || factors.some(Number.isInteger)

  const minimum = Math.max(...valuesOf(alternative, 'minimum'))
  const maximum = Math.min(...valuesOf(alternative, 'maximum'))
  const above = Math.max(...valuesOf(alternative, 'exclusiveMinimum'))
  const below = Math.min(...valuesOf(alternative, 'exclusiveMaximum'))
  if (!isInteger) {
    const lower = { value: Math.max(minimum, above), isExclusive: above >= minimum }
    const upper = { value: Math.min(maximum, below), isExclusive: below <= maximum }
    return { isInteger, lower, upper, factors }
  }

  let lowest = Math.max(Math.ceil(minimum), Math.floor(above) + 1)
  let highest = Math.min(Math.floor(maximum), Math.ceil(below) - 1)
  // A response shows these limits of a request's `int` only while a request shares its component.
  if (alternative.reader.direction === 'output') {
    if (lowest === Number.MIN_SAFE_INTEGER) lowest = -Infinity
    if (highest === Number.MAX_SAFE_INTEGER) highest = Infinity
  }
  const lower = { value: lowest, isExclusive: false }
  const upper = { value: highest, isExclusive: false }
  return { isInteger, lower, upper, factors }
}

/** Whether some number is within both limits. */
export function hasRoomBetween(lower: NumberLimit, upper: NumberLimit): boolean {
  if (lower.value !== upper.value) return lower.value < upper.value
  return !lower.isExclusive && !upper.isExclusive
}

export function allowsNumber(alternative: Alternative, value: number): boolean {
  const { isInteger, lower, upper, factors } = numberRules(alternative)
  const point = { value, isExclusive: false }
  if (isInteger && !Number.isInteger(value)) return false
  if (!hasRoomBetween(lower, point) || !hasRoomBetween(point, upper)) return false
  return factors.every((factor) => isMultiple(value, factor))
}
