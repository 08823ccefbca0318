import { type Inspected, leadsToTest } from '../graph/leads-to-test.js'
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
    const requests = new Map<Component, Component>()
    for (const { input, output } of this.#types.values()) {
      if (input && output) requests.set(output, input)
    }
    const isApart = leadsToTest((response: Component) => compare(requests.get(response), response))
    return [...requests.keys()].filter(isApart)
  }
}

/** It passes if the two schemas differ, given that the components inside them, its successors, do not. */
function compare(request: Component | undefined, response: Component): Inspected<Component> {
  const successors: Component[] = []
  const isShared = (requestPart: unknown, responsePart: unknown): boolean | undefined => {
    if (!(requestPart instanceof Component && responsePart instanceof Component)) return undefined
    successors.push(responsePart)
    return requestPart.identity.key === responsePart.identity.key
  }
  const differs = request !== undefined && !describesResponse(request.schema, response.schema, isShared)
  return { passes: differs, successors }
}

const byName = (a: Component, b: Component): number => (a.name < b.name ? -1 : 1)
