/** Runs tasks one at a time, in the order of their arrival. Those that `share` their turn run side by side. */
export class Queue {
  /** Settles once every task so far has ended. */
  #last: Promise<unknown> = Promise.resolve()
  /** Settles once every task that needs a turn of its own has ended. */
  #lastAlone: Promise<unknown> = this.#last

  run<Result>(task: () => PromiseLike<Result> | Result): Promise<Result> {
    const result = this.#last.then(task)
    this.#last = result.then(ignore, ignore)
    this.#lastAlone = this.#last
    return result
  }

  /** Waits only for the earlier tasks of `run`. Later ones of `run` wait for this one. */
  share<Result>(task: () => PromiseLike<Result> | Result): Promise<Result> {
    const result = this.#lastAlone.then(task)
    const earlier = this.#last
    const waitForEarlier = (): Promise<unknown> => earlier
    this.#last = result.then(waitForEarlier, waitForEarlier)
    return result
  }

  /** Waits for a turn, and keeps it until the resolved function is called. */
  hold(): Promise<() => void> {
    return new Promise((resolve) => void this.run(() => new Promise<void>((release) => resolve(release))))
  }
}

function ignore(): void {}
