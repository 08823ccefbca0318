import { inspect } from 'node:util'
import { ValidationException } from './exception.js'

/** The error for an argument or option that is not what it has to be. */
export function badArgument(name: string, expected: string, actual: unknown): ValidationException {
  const shown = inspect(actual, { depth: 1, breakLength: Infinity, maxArrayLength: 10, maxStringLength: 80 })
  return new ValidationException(`${name} must be ${expected}, got ${shown}`)
}
