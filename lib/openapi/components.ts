import type { Direction, Identity } from '../schema/shape/shape.js'
import { componentNames, takeName } from './component-names.js'
import { describesResponse } from './describes-response.js'

export type Json = Record<string, unknown>

/** A type in one direction. `JSON.stringify` writes it as its `$ref`. */
class Component {
  schema: object = {}
  name = ''

  constructor(
    readonly identity: Identity,
    readonly define: () => object,
  ) {}

  toJSON(): string {
    return `#/components/schemas/${this.name}`
  }
}

/** The named schemas of a document. Their names are chosen last, since a later type may have the same one. */
export class Components {
  readonly #types = new Map<string, Partial<Record<Direction, Component>>>()
  readonly #all: Component[] = []

  /** A value that `JSON.stringify` writes as the `$ref` of the component. */
  pointerTo(identity: Identity, define: () => object): string {
    const { key, direction } = identity
    const type = this.#types.get(key) ?? {}
    this.#types.set(key, type)
    if (!type[direction]) this.#all.push((type[direction] = new Component(identity, define)))
    return type[direction] as object as never
  }

  finish(): Record<string, object> {
    // Defining one may add others.
    for (const component of this.#all) component.schema = component.define()
    const leading = [...this.#types.values()].map(({ input, output }) => (input ?? output)!)
    const names = componentNames(leading.map(({ identity }) => identity))
    for (const component of this.#all) component.name = names.get(component.identity.key)!

    const taken = new Set(names.values())
    const apart = this.#responsesApart().sort(byName)
    for (const component of apart) component.name = takeName(`${component.name}Output`, taken)
    return Object.fromEntries([...leading, ...apart].sort(byName).map(({ name, schema }) => [name, schema]))
  }

  /**
   * The response schemas that need a component of their own, such as `UserOutput`: they differ from the
   * request's, or refer to one that does.
   */
  #responsesApart(): Component[] {
    const pairs = [...this.#types.values()].flatMap(({ input, output }) =>
      input && output ? [[input, output] as const] : [],
    )
    const apart = new Set<Component>()
    const isShared = (request: unknown, response: unknown): boolean | undefined =>
      request instanceof Component && response instanceof Component
        ? request.identity.key === response.identity.key && !apart.has(response)
        : undefined
    for (let known = -1; known < apart.size;) {
      known = apart.size
      for (const [input, output] of pairs)
        if (!apart.has(output) && !describesResponse(input.schema, output.schema, isShared)) apart.add(output)
    }
    return [...apart]
  }
}

const byName = (a: Component, b: Component): number => (a.name < b.name ? -1 : 1)
