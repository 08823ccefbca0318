/** Runs tasks one at a time, in the order of their arrival. */
export class Queue {
  #last: Promise<unknown> = Promise.resolve()

  run<Result>(task: () => PromiseLike<Result> | Result): Promise<Result> {
    const result = this.#last.then(task)
    this.#last = result.then(ignore, ignore)
    return result
  }

  /** Waits for a turn, and keeps it until the resolved function is called. */
  hold(): Promise<() => void> {
    return new Promise((resolve) => void this.run(() => new Promise<void>((release) => resolve(release))))
  }
}

function ignore(): void {}
