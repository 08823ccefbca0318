import type { TypeNode } from './type-node.js'

/** The nodes that are written inside a node. A `ref` has none: its type is elsewhere in the manifest. */
export function innerNodes(node: TypeNode): TypeNode[] {
  const nodes: TypeNode[] = []
  forEachInnerNode(node, (inner) => nodes.push(inner))
  return nodes
}

/** The same without a list, for the walks through all of a package's types. */
export function forEachInnerNode(node: TypeNode, visit: (inner: TypeNode) => void): void {
  switch (node.kind) {
    case 'array':
      visit(node.items)
      break
    case 'tuple':
      for (const item of node.items) visit(item)
      if (node.rest) visit(node.rest)
      break
    case 'union':
      for (const member of node.members) visit(member)
      break
    case 'object':
      for (const field of node.fields) visit(field.type)
      if (node.json) visit(node.json)
      if (node.rest) visit(node.rest)
      if (node.key) visit(node.key)
      break
    case 'model':
      for (const field of [...node.fields, ...(node.added ?? [])]) visit(field.type)
      if (node.json) visit(node.json)
      break
    case 'schema':
      if (node.type) visit(node.type)
      break
    case 'standard':
      visit(node.type)
      if (node.input) visit(node.input)
      break
  }
}
