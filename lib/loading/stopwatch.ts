/** Adds up the time during which at least one task of a kind is under way. */
export class Stopwatch {
  #running = 0
  #since = 0
  #total = 0

  /** In milliseconds, since the process began. */
  get total(): number {
    return this.#total + (this.#running > 0 ? performance.now() - this.#since : 0)
  }

  async time<Result>(task: () => Promise<Result>): Promise<Result> {
    if (this.#running === 0) this.#since = performance.now()
    this.#running++
    try {
      return await task()
    } finally {
      this.#running--
      if (this.#running === 0) this.#total += performance.now() - this.#since
    }
  }
}

/** Where a start-up's time goes, to tell if it runs out. */
export const timeSpent = { reading: new Stopwatch(), importing: new Stopwatch() }
