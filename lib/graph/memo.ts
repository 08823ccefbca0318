type Tables = Map<object, Map<unknown, unknown>>

let currentScope: MemoScope | undefined

/**
 * How long the results of every `Memo` are kept, such as for the reading of one request's body.
 * The values must not change meanwhile.
 */
export class MemoScope {
  #tablesByMemo: Map<object, Tables> | undefined

  /** Runs synchronous work in this scope. It may be called again later, as after an `await`. */
  run<Result>(work: () => Result): Result {
    const outer = currentScope
    // oxlint-disable-next-line no-this-alias -- generated code cannot pass a scope down
    currentScope = this
    try {
      return work()
    } finally {
      currentScope = outer
    }
  }

  tablesOf(memo: object): Tables {
    this.#tablesByMemo ??= new Map()
    return entryOf(this.#tablesByMemo, memo)
  }
}

/** Keeps one kind of result for each pair of a type and a value, so that a walk never does the same work twice. */
export class Memo<Result> {
  /** The earlier result for this type and value, or else that of `compute`. Outside any scope, it opens one. */
  recall(type: object, value: unknown, compute: () => Result): Result {
    if (!currentScope) return new MemoScope().run(() => this.recall(type, value, compute))
    const results = this.resultsOf(type)
    if (results.has(value)) return results.get(value)!
    const result = compute()
    results.set(value, result)
    return result
  }

  /** The results for one type, by value. It must be called in a scope. */
  resultsOf(type: object): Map<unknown, Result> {
    return entryOf(currentScope!.tablesOf(this), type) as Map<unknown, Result>
  }

  forgetAll(scope: MemoScope): void {
    scope.tablesOf(this).clear()
  }
}

function entryOf<Key, Value>(maps: Map<object, Map<Key, Value>>, owner: object): Map<Key, Value> {
  const known = maps.get(owner)
  if (known) return known
  const map = new Map<Key, Value>()
  maps.set(owner, map)
  return map
}
