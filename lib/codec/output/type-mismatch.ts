import type { ValuePath } from '../input/explain.js'
import { pathText } from '../input/issues.js'

/** A response value that is not what its type says. The value itself may be a secret, so only its kind is named. */
export class TypeMismatch {
  readonly path: ValuePath = []

  constructor(
    readonly expected: string,
    readonly actual: unknown,
  ) {}

  toError(action: string): Error {
    const { actual } = this
    const kind =
      actual == null || (typeof actual === 'number' && !Number.isSafeInteger(actual))
        ? String(actual)
        : Array.isArray(actual)
          ? 'an array'
          : `of type ${typeof actual}`
    const where = pathText(this.path, 'the result')
    return new Error(
      `The response of ${action} contradicts its type: ${where} must be ${this.expected}, but is ${kind}`,
    )
  }
}

export function throwMismatch(expected: string, actual: unknown): never {
  throw new TypeMismatch(expected, actual)
}

/** Adds a step to the path, on the way out of the value. */
export function within(error: unknown, step: string | number): unknown {
  if (error instanceof TypeMismatch) error.path.unshift(step)
  return error
}
