/** A map whose key is two values. */
export class PairMap<Key, Value> {
  readonly #rows = new Map<Key, Map<Key, Value>>()

  /** The value of the pair, which `make` gives the first time. */
  ensure(first: Key, second: Key, make: () => Value): Value {
    if (!this.#rows.has(first)) this.#rows.set(first, new Map())
    const row = this.#rows.get(first)!
    if (!row.has(second)) row.set(second, make())
    return row.get(second)!
  }
}
