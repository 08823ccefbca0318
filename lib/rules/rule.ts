/** A synchronous test of one JSON value, with the JSON Schema that publishes it and its message. */
export interface Rule {
  /** What the user wrote, for start-up errors: `@Min`, `@minLength`. */
  readonly name: string
  /** The values that it applies to. `scalar` is any string, number or boolean. */
  readonly target: 'string' | 'number' | 'scalar' | 'array' | 'object' | 'file'
  /** JSON Schema 2020-12 keywords. They never refuse a value that `test` accepts. */
  readonly keywords: Readonly<Record<string, unknown>>
  /**
   * Whether the keywords say just what `test` does. The generated check may then try a quicker test first, and
   * two rules with the same keywords count as the same. A card number's rule is not exact: no pattern checks its
   * last digit.
   */
  readonly exact: boolean
  /** Only called with a value of the target's type. Number rules also get a `bigint`. */
  test(value: unknown): boolean
  /** The whole message, such as `age must be at least 1`. */
  message(field: string): string
}
