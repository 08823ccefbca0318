import { hashText } from '../../files/hash.js'
import { strongComponents } from '../../graph/strong-components.js'
import type { Manifest } from '../../manifest/manifest.js'
import type { TypeNode } from '../../manifest/type-node.js'
import type { Reflector } from '../checker/reflector.js'

/** The id of an anonymous type as it is first read, alone or as a type argument: `#7`, `page.ts#Page<#7>`. */
const numberedId = /(?<=^|[<(,|])#\d+(?=$|[>),|])/g

/**
 * Replaces ids such as `#7` with a hash of the type's structure. Anonymous types are numbered as they are met, and
 * `build` meets them in another order than start-up, yet both must give the same component names.
 */
export function stabilizeAnonymousIds(reflector: Reflector): void {
  if (reflector.anonymousCount === 0) return
  reflector.anonymousCount = 0
  const { manifest, finishedTypes } = reflector
  const { types } = manifest
  const ids = Object.keys(types).filter((id) => id.search(numberedId) !== -1)
  const anonymousIds = ids.filter((id) => id.startsWith('#'))
  const hashes = hashesOf(anonymousIds, types)
  const stableIds = new Map(ids.map((id) => [id, id.replace(numberedId, (each) => `#:${hashes.get(each)}`)]))
  renameRefs([manifest, ...finishedTypes.values()], stableIds)
  for (const [id, stableId] of stableIds) {
    types[stableId] ??= types[id]!
    delete types[id]
  }
}

/** Types that lead to each other are written out together, once, and each is known by its position in that text. */
function hashesOf(ids: string[], types: Manifest['types']): Map<string, string> {
  const hashes = new Map<string, string>()
  const write = (id: string, spell: (inner: string) => string): string =>
    structureOf(types[id]!.type, (inner) => hashes.get(inner) ?? spell(inner))

  for (const group of strongComponents(ids, (id) => numberedIdsIn(types[id]!.type))) {
    const outlines = group.map((id) => ({ id, text: write(id, () => '') }))
    const first = outlines.reduce((least, each) => (each.text < least.text ? each : least))
    const positions = new Map([[first.id, 0]])
    const positionOf = (id: string): string => {
      if (!positions.has(id)) positions.set(id, positions.size)
      return String(positions.get(id))
    }
    // A loop over a map also visits what is added on the way.
    let text = ''
    for (const id of positions.keys()) text += write(id, positionOf)
    const hash = hashText(text)
    for (const [id, position] of positions)
      hashes.set(id, position === 0 ? hash : hashText(`${hash} ${position}`))
  }
  return hashes
}

function numberedIdsIn(node: TypeNode): string[] {
  const ids: string[] = []
  structureOf(node, (id) => String(ids.push(id)))
  return ids
}

/** A type as text, without places. `spell` gives what stands for a numbered id. */
function structureOf(node: TypeNode, spell: (id: string) => string): string {
  return JSON.stringify(node, (key, value) => {
    if (key === 'at') return undefined
    const isRef = value?.kind === 'ref' && typeof value.id === 'string'
    if (!isRef) return value
    const { kind: _kind, id, ...annotations } = value
    const target = id.replace(numberedId, spell)
    return Object.keys(annotations).length > 0 ? { target, ...annotations } : target
  })
}

/** Changes the id of each `ref` node, at any depth of `roots`. */
function renameRefs(roots: object[], newIds: Map<string, string>): void {
  // A set's loop also visits what is added on the way, and each entry only once.
  const values = new Set<object>(roots)
  for (const value of values) {
    const node = value as TypeNode
    if (node.kind === 'ref' && newIds.has(node.id)) node.id = newIds.get(node.id)!
    for (const part of Object.values(value)) {
      if (typeof part === 'object' && part !== null) values.add(part)
    }
  }
}
