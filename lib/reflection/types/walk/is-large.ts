import { innerNodes } from '../../../manifest/inner-nodes.js'
import type { TypeNode } from '../../../manifest/type-node.js'

/** The most nodes that a type without a name may have, to be written out at each of its uses. */
const maxRepeatedSize = 400

const sizes = new WeakMap<TypeNode, number>()

/** Whether a type is too large to repeat. Types that each hold the next one twice would double in size at every level. */
export function isLarge(node: TypeNode): boolean {
  return sizeOf(node) > maxRepeatedSize
}

function sizeOf(node: TypeNode): number {
  let size = sizes.get(node)
  if (size === undefined) {
    size = innerNodes(node).reduce((sum, inner) => sum + sizeOf(inner), 1)
    sizes.set(node, size)
  }
  return size
}
