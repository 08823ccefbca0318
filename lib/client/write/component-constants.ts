import type { ClientComponent } from '../read/client-type.js'
import type { Names } from './names.js'
import { followedBy } from './syntax.js'

/** How deep components may be written inside each other. Further ones wait, so that depth uses no call stack. */
const maxDepth = 50

/** Constants such as `userConverter`, one for each component that is asked for, with each after those that it uses. */
export class ComponentConstants {
  readonly #names = new Map<ClientComponent, string>()
  readonly #declarations = new Map<ClientComponent, string>()
  readonly #waiting: ClientComponent[] = []
  #depth = 0

  constructor(
    private readonly names: Names,
    private readonly suffix: string,
    private readonly write: (component: ClientComponent) => { type: string; value: string },
  ) {}

  /** `isDeclared` is false if the constant comes further down, as for a type that holds itself. */
  of(component: ClientComponent): { name: string; isDeclared: boolean } {
    if (!this.#names.has(component)) {
      const start = this.names.exportOf(component).replace(/^./, (first) => first.toLowerCase())
      this.#names.set(component, this.names.take(start + this.suffix))
      if (this.#depth < maxDepth) this.#declare(component)
      else this.#waiting.push(component)
    }
    return { name: this.#names.get(component)!, isDeclared: this.#declarations.has(component) }
  }

  declarations(): string[] {
    for (const component of this.#waiting) this.#declare(component)
    return [...this.#declarations.values()]
  }

  #declare(component: ClientComponent): void {
    this.#depth++
    const { type, value } = this.write(component)
    this.#depth--
    this.#declarations.set(component, followedBy(`const ${this.#names.get(component)}: ${type} =`, value))
  }
}
