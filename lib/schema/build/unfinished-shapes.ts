import type { Shape } from '../shape/shape.js'

/**
 * The placeholders of the named types that are being built. In `type Tree = string | Tree[]`, the array points at the
 * placeholder of `Tree`, which is filled in afterwards. A copy of a placeholder, such as one with a rule, would stay
 * empty, so making it has to wait.
 */
export class UnfinishedShapes {
  /** For each placeholder, what runs once it is filled in. */
  readonly #dependents = new Map<Shape, (() => void)[]>()

  /** A new placeholder. */
  open(): Shape {
    const placeholder: Shape = { kind: 'never' }
    this.#dependents.set(placeholder, [])
    return placeholder
  }

  /** Fills a placeholder with what `make` gives. `make` reads `source`, so it waits if that is a placeholder too. */
  finish(placeholder: Shape, source: Shape, make: () => Shape): Shape {
    const waitingForSource = this.#dependents.get(source)
    if (waitingForSource) waitingForSource.push(() => this.#fill(placeholder, make()))
    else this.#fill(placeholder, make())
    return placeholder
  }

  /** What `make` gives from `source`, or a placeholder for that if `source` is not finished. */
  derive(source: Shape, make: () => Shape): Shape {
    if (!this.#dependents.has(source)) return make()
    return this.finish(this.open(), source, make)
  }

  #fill(placeholder: Shape, content: Shape): void {
    Object.assign(placeholder, content)
    const dependents = this.#dependents.get(placeholder)!
    this.#dependents.delete(placeholder)
    for (const dependent of dependents) dependent()
  }
}
