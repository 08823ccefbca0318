import fc from 'fast-check'

/** Choices that a seed fixes. */
export class Random {
  readonly #numbers: Iterator<number>

  constructor(seed: number) {
    this.#numbers = numbersFrom(seed)
  }

  /** A whole number from `min` to `max`. */
  between(min: number, max: number): number {
    return min + Math.floor(this.#next() * (max - min + 1))
  }

  chance(probability: number): boolean {
    return this.#next() < probability
  }

  pick<Item>(items: readonly Item[]): Item {
    return items[this.between(0, items.length - 1)]!
  }

  list<Item>(min: number, max: number, make: (index: number) => Item): Item[] {
    return Array.from({ length: this.between(min, max) }, (_, index) => make(index))
  }

  sample<Value>(arbitrary: fc.Arbitrary<Value>): Value {
    return fc.sample(arbitrary, { seed: this.between(0, 2 ** 31 - 1), numRuns: 1 })[0]!
  }

  #next(): number {
    return this.#numbers.next().value / 2 ** 31
  }
}

function* numbersFrom(seed: number): Generator<number> {
  const uniform = fc.noBias(fc.nat())
  for (;;) {
    const [next, ...numbers] = fc.sample(uniform, { seed, numRuns: 4096 })
    seed = next!
    yield* numbers
  }
}
