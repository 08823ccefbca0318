import type { ClassRole } from './catalog.js'
import type { ControllerEntry, Manifest } from './manifest.js'
import type { TypeNode } from './type-node.js'

/** The value ids of a base class that is not exported, and of a subclass through which start-up finds it. */
export type BaseLink = [base: string, subclass: string]

/**
 * What reading one class has added to a manifest. A type that several classes share is read for the first of them
 * alone. So a part holds the types that it was the first to meet, and only names the others.
 */
export interface ManifestPart extends Pick<Manifest, 'values' | 'types'> {
  /** The class's value id. */
  id: string
  controller?: ControllerEntry
  dto?: TypeNode
  baseLinks: BaseLink[]
  /** The ids of the values and the types that it refers to, and that were there already. */
  sharedValues: string[]
  sharedTypes: string[]
}

/** A manifest's size at one moment. Its tables keep their keys in the order in which they were added. */
export class ManifestMark {
  readonly #sizes: Record<keyof Manifest, number>

  constructor(readonly manifest: Manifest) {
    const sizeOf = (table: keyof Manifest): number => Object.keys(manifest[table]).length
    this.#sizes = {
      values: sizeOf('values'),
      types: sizeOf('types'),
      controllers: sizeOf('controllers'),
      dtos: sizeOf('dtos'),
    }
  }

  /** Removes what has been added since. */
  undo(): void {
    for (const table of Object.keys(this.#sizes) as (keyof Manifest)[]) {
      for (const id of this.#addedTo(table)) delete this.manifest[table][id]
    }
  }

  /** What has been added since, by reading this class. */
  partFor(id: string, role: ClassRole, baseLinks: BaseLink[]): ManifestPart {
    const { manifest } = this
    const values = Object.fromEntries(this.#addedTo('values').map((each) => [each, manifest.values[each]!]))
    const types = Object.fromEntries(this.#addedTo('types').map((each) => [each, manifest.types[each]!]))
    const entry = role === 'dto' ? { dto: manifest.dtos[id] } : { controller: manifest.controllers[id] }
    const content = { id, values, types, baseLinks, ...entry }
    // Any text may be an id, so a kind of node that is added later needs no case here.
    const texts = [...textsIn(content)]
    const sharedIn = (table: 'values' | 'types'): string[] =>
      texts.filter((text) => Object.hasOwn(manifest[table], text) && !Object.hasOwn(content[table], text))
    return { ...content, sharedValues: sharedIn('values'), sharedTypes: sharedIn('types') }
  }

  #addedTo(table: keyof Manifest): string[] {
    return Object.keys(this.manifest[table]).slice(this.#sizes[table])
  }
}

/** Adds a part as reading its class would, unless the manifest lacks something that the part refers to. */
export function addPart(manifest: Manifest, part: ManifestPart): boolean {
  const { values, types, controllers, dtos } = manifest
  const isComplete = part.sharedValues.every((id) => values[id]) && part.sharedTypes.every((id) => types[id])
  if (!isComplete) return false
  for (const id in part.values) values[id] ??= part.values[id]!
  for (const id in part.types) types[id] ??= part.types[id]!
  if (part.controller) controllers[part.id] ??= part.controller
  if (part.dto) dtos[part.id] ??= part.dto
  linkBases(manifest, part.baseLinks)
  return true
}

/** The entry is replaced and not changed, since it may belong to another class's part. */
export function linkBases({ values }: Manifest, links: BaseLink[]): void {
  for (const [base, subclass] of links) {
    if (!values[base]!.baseOf) values[base] = { ...values[base]!, baseOf: subclass }
  }
}

function textsIn(root: object): Set<string> {
  const texts = new Set<string>()
  // A set's loop also visits what is added on the way, and each entry only once.
  const objects = new Set([root])
  for (const each of objects) {
    for (const value of Object.values(each)) {
      if (typeof value === 'string') texts.add(value)
      else if (typeof value === 'object' && value !== null) objects.add(value)
    }
  }
  return texts
}
