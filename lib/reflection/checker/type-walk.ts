import type { Symbol, Type } from 'typescript/sync'

/** A type whose parts are being read. */
export interface OpenType {
  type: Type
  /** The symbol of its alias, class or interface, which `Page<Book>` shares with `Page<Author>`. */
  symbolId?: number
  /** Its key in the manifest's `types`. An anonymous type gets one only when it turns out to contain itself. */
  id?: string
  /** The type through which it was reached. */
  outer?: OpenType
}

/** The reading of one type, and of all that it leads to. */
export class TypeWalk {
  /** The types on the call stack, by the checker's type id and their written rules. One that is met again is recursive. */
  readonly openTypes = new Map<string, OpenType>()
  innermost: OpenType | undefined
  /** The keys that it has added to the manifest's `types`. */
  readonly addedIds: string[] = []
  /** How many fields the generics and intersections have had so far, in all and for each generic. */
  generatedFields = 0
  readonly generatedBy = new Map<Symbol, number>()
  readonly #postponed: (() => void)[] = []

  get depth(): number {
    return this.openTypes.size
  }

  /** Runs `read`, which reads the parts of a type. */
  inside<Result>(key: string, open: OpenType, read: () => Result): Result {
    const previous = this.innermost
    this.openTypes.set(key, open)
    this.innermost = open
    const result = read()
    this.innermost = previous
    this.openTypes.delete(key)
    return result
  }

  /** Runs `read` once the call stack is empty again, so that a chain of types may have any length. */
  postpone(read: () => void): void {
    this.#postponed.push(read)
  }

  readPostponed(): void {
    while (this.#postponed.length > 0) this.#postponed.pop()!()
  }
}
