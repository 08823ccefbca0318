import { hashText } from '../../files/hash.js'
import type { Manifest } from '../../manifest/manifest.js'
import type { TypeNode } from '../../manifest/type-node.js'
import type { Reflector } from '../checker/reflector.js'

/** The id of an anonymous type as it is first read, alone or as a type argument: `#7`, `page.ts#Page<#7>`. */
const numbered = /(?<=^|[<(,|])#\d+(?=$|[>),|])/g

/**
 * Anonymous recursive types are numbered as they are met, and `build` meets them in another order than
 * start-up. Ids that come from their structure give both the same component names.
 */
export function stabilizeAnonymousIds({ manifest, finishedTypes }: Reflector): void {
  const { types } = manifest
  const ids = Object.keys(types).filter((id) => id.search(numbered) !== -1)
  if (ids.length === 0) return
  const settle = (id: string): string =>
    id.replace(numbered, (each) => `#:${hashText(structure(each, types, []))}`)
  const settled = new Map(ids.map((id) => [id, settle(id)]))

  const seen = new Set<unknown>([manifest, ...finishedTypes.values()])
  for (const each of seen) {
    if (typeof each !== 'object' || each === null) continue
    const node = each as TypeNode
    if (node.kind === 'ref' && settled.has(node.id)) node.id = settled.get(node.id)!
    for (const part of Object.values(each)) seen.add(part)
  }
  for (const [id, lasting] of settled) {
    types[lasting] ??= types[id]!
    delete types[id]
  }
}

function structure(id: string, types: Manifest['types'], open: string[]): string {
  if (open.includes(id)) return String(open.indexOf(id))
  return JSON.stringify(types[id]!.type, (key, value) => {
    if (key === 'at') return undefined
    if (value?.kind !== 'ref' || typeof value.id !== 'string') return value
    return value.id.replace(numbered, (each: string) => structure(each, types, [...open, id]))
  })
}
