import type { Shape } from '../shape/shape.js'

/** The shapes of recursive types exist before they are known. Whatever copies one has to wait for it. */
export class UnfinishedShapes {
  readonly #waiting = new Map<Shape, (() => void)[]>()

  open(): Shape {
    const shape: Shape = { kind: 'never' }
    this.#waiting.set(shape, [])
    return shape
  }

  /** Makes an open shape what `make` gives, as soon as `source` is known. */
  finish(shape: Shape, source: Shape, make: () => Shape): Shape {
    const fill = (): void => {
      Object.assign(shape, make())
      const dependents = this.#waiting.get(shape)!
      this.#waiting.delete(shape)
      for (const dependent of dependents) dependent()
    }
    if (this.#waiting.has(source)) this.#waiting.get(source)!.push(fill)
    else fill()
    return shape
  }

  /** What `make` gives, which reads `source`. */
  derive(source: Shape, make: () => Shape): Shape {
    return this.#waiting.has(source) ? this.finish(this.open(), source, make) : make()
  }
}
