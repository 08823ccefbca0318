import { pathText, type IssuePath } from '../input/issues.js'

/**
 * What a serializer throws for a value that is not what its type says. It is no `Error`, since a union throws one for
 * each member that does not fit, and a stack trace would be costly.
 */
export class TypeMismatch {
  /** How many keys and indexes lead to the value. */
  readonly depth: number

  /** It never changes, since a union may throw it again for another member. `inner` is what lies below `step`. */
  constructor(
    readonly expected: string,
    readonly actual: unknown,
    readonly below?: { step: string | number; inner: TypeMismatch },
  ) {
    this.depth = below ? below.inner.depth + 1 : 0
  }

  get path(): IssuePath {
    const path: IssuePath = []
    for (let link = this.below; link; link = link.inner.below) path.push(link.step)
    return path
  }

  /** The error for the log. */
  toError(action: string): Error {
    return new Error(`The response of ${action} contradicts its type: ${this.describe('the result')}`)
  }

  /** `whole` is what to call the value that was being written. A part may be a secret, so only its kind is named. */
  describe(whole: string): string {
    return `${pathText(this.path, whole)} must be ${this.expected}, but is ${kindOf(this.actual)}`
  }
}

/** A number such as `1.5` or `NaN` is shown as it is, since "must be integer, but is of type number" would not help. */
function kindOf(value: unknown): string {
  if (value === null || value === undefined) return String(value)
  if (typeof value === 'number' && !Number.isSafeInteger(value)) return String(value)
  if (Array.isArray(value)) return 'an array'
  return `of type ${typeof value}`
}

export function throwMismatch(expected: string, actual: unknown): never {
  throw new TypeMismatch(expected, actual)
}

/** Puts a key or an index before the path of a `TypeMismatch`, as that passes out through an object or a list. */
export function addToPath(error: unknown, step: string | number): unknown {
  if (!(error instanceof TypeMismatch)) return error
  return new TypeMismatch(error.expected, error.actual, { step, inner: error })
}
