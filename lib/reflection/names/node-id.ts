import type { Node } from 'typescript/ast'

const ids = new WeakMap<Node, number>()
let lastId = 0

/** A number that no other node has, for use in a cache key. */
export function nodeId(node: Node): number {
  if (!ids.has(node)) {
    lastId++
    ids.set(node, lastId)
  }
  return ids.get(node)!
}
