import type { Identity } from '../schema/shape/shape.js'

export type Json = Record<string, unknown>

interface Component extends Identity {
  define(): object
  finalName?: string
}

/** A component's name may only hold letters, digits, `.`, `-` and `_`. */
function legalName(name: string): string {
  const plain = name.replaceAll('ß', 'ss').normalize('NFKD').replace(/\p{M}/gu, '')
  const escaped = plain.replace(/[^\w.-]/gu, (other) =>
    /[\p{L}\p{N}]/u.test(other) ? `U${other.codePointAt(0)!.toString(16).toUpperCase()}` : '_',
  )
  return escaped || 'Unnamed'
}

/** The folders and the file of a declaration, innermost first, as words for a name. */
function qualifiers({ file, name }: Component): string[] {
  const parts = file
    .replace(/(?:\.d)?\.\w+$/, '')
    .split('/')
    .filter((part) => !/^(?:\.*|index|node_modules)$/.test(part))
  const words = parts.map((part) =>
    part.replace(/(?:^|[^\p{L}\p{N}]+)(.?)/gu, (_, first: string) => first.toUpperCase()),
  )
  return words.filter((word) => word !== name).reverse()
}

/** Every type of one name is qualified by the part of its path that tells it apart, whatever their order. */
function qualify(rivals: Component[]): string[] {
  const paths = rivals.map(qualifiers)
  const telling = paths.map((path) => path.filter((word) => !paths.every((other) => other.includes(word))))
  let names: string[] = []
  for (let depth = 1; depth <= Math.max(1, ...telling.map(({ length }) => length)); depth++) {
    names = rivals.map(({ name }, index) =>
      legalName(telling[index]!.slice(0, depth).reverse().join('') + name),
    )
    if (new Set(names).size === names.length) break
  }
  return names
}

/** The named schemas of a document. Their names are settled last, since a later type may have the same one. */
export class Components {
  readonly #components = new Map<string, Component>()
  readonly #unfinished: Component[] = []

  /** A value that `JSON.stringify` writes as the `$ref` of the component. */
  pointerTo(identity: Identity, define: () => object): string {
    const known = this.#components.get(identity.key)
    // One component serves requests and responses, and only the request's knows which fields may be left out.
    if (!known || (known.direction === 'output' && identity.direction === 'input')) {
      const component = { ...identity, define }
      this.#components.set(identity.key, component)
      this.#unfinished.push(component)
    }
    const pointer = { toJSON: () => `#/components/schemas/${this.#components.get(identity.key)!.finalName}` }
    return pointer as object as never
  }

  finish(): Record<string, object> {
    const schemas = new Map<string, object>()
    for (const component of this.#unfinished) schemas.set(component.key, component.define())
    const all = [...this.#components.values()].sort((a, b) => (a.key < b.key ? -1 : 1))
    const byName = new Map<string, Component[]>()
    for (const each of all)
      byName.set(legalName(each.name), [...(byName.get(legalName(each.name)) ?? []), each])

    const taken = new Set([...byName].flatMap(([name, rivals]) => (rivals.length === 1 ? [name] : [])))
    for (const [name, rivals] of byName) {
      const wanted = rivals.length === 1 ? [] : qualify(rivals)
      rivals.forEach((component, index) => {
        let free = wanted[index] ?? name
        for (let count = 2; rivals.length > 1 && taken.has(free); count++) free = `${wanted[index]}${count}`
        taken.add((component.finalName = free))
      })
    }
    all.sort((a, b) => (a.finalName! < b.finalName! ? -1 : 1))
    return Object.fromEntries(all.map(({ finalName, key }) => [finalName, schemas.get(key)]))
  }
}
