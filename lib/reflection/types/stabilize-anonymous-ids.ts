import { hashText } from '../../files/hash.js'
import type { Manifest } from '../../manifest/manifest.js'
import type { TypeNode } from '../../manifest/type-node.js'
import type { Reflector } from '../checker/reflector.js'

/** The id of an anonymous type as it is first read, alone or as a type argument: `#7`, `page.ts#Page<#7>`. */
const numberedId = /(?<=^|[<(,|])#\d+(?=$|[>),|])/g

/**
 * Replaces ids such as `#7` with a hash of the type's structure. Anonymous recursive types are numbered as they are
 * met, and `build` meets them in another order than start-up, yet both must give the same component names.
 */
export function stabilizeAnonymousIds({ manifest, finishedTypes }: Reflector): void {
  const { types } = manifest
  const ids = Object.keys(types).filter((id) => id.search(numberedId) !== -1)
  if (ids.length === 0) return
  const stableIds = new Map(ids.map((id) => [id, stableIdOf(id, types)]))
  renameRefs([manifest, ...finishedTypes.values()], stableIds)
  for (const [id, stableId] of stableIds) {
    types[stableId] ??= types[id]!
    delete types[id]
  }
}

function stableIdOf(id: string, types: Manifest['types']): string {
  return id.replace(numberedId, (numbered) => `#:${hashText(structureOf(numbered, types, []))}`)
}

/** A type as text, without places and numbered ids. A way back to one of the `enclosing` types is its index there. */
function structureOf(id: string, types: Manifest['types'], enclosing: string[]): string {
  if (enclosing.includes(id)) return String(enclosing.indexOf(id))
  return JSON.stringify(types[id]!.type, (key, value) => {
    if (key === 'at') return undefined
    const isRef = value?.kind === 'ref' && typeof value.id === 'string'
    if (!isRef) return value
    return value.id.replace(numberedId, (inner: string) => structureOf(inner, types, [...enclosing, id]))
  })
}

/** Changes the id of each `ref` node, at any depth of `roots`. */
function renameRefs(roots: object[], newIds: Map<string, string>): void {
  // A set's loop also visits what is added on the way, and each entry only once.
  const values = new Set<unknown>(roots)
  for (const value of values) {
    if (typeof value !== 'object' || value === null) continue
    const node = value as TypeNode
    if (node.kind === 'ref' && newIds.has(node.id)) node.id = newIds.get(node.id)!
    for (const part of Object.values(value)) values.add(part)
  }
}
