import { sameInEveryCopy } from '../copies/same-in-every-copy.js'

/**
 * A mistake in the program, such as a bad option. Bad data gives messages instead.
 *
 * @example
 * try {
 *   new StringLength({ min: 5, max: 2 })
 * } catch (error) {
 *   if (error instanceof ValidationException) console.error(error.message)
 * }
 */
export class ValidationException extends Error {
  override name = 'ValidationException'
}

sameInEveryCopy(ValidationException, 'ValidationException')
