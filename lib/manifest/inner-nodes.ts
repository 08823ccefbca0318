import type { FieldNode, TypeNode } from './type-node.js'

/** The nodes that are written inside a node. A `ref` has none: its type is elsewhere in the manifest. */
export function innerNodes(node: TypeNode): TypeNode[] {
  return slotsOf(node).filter((inner) => inner !== undefined)
}

function slotsOf(node: TypeNode): (TypeNode | undefined)[] {
  switch (node.kind) {
    case 'array':
      return [node.items]
    case 'tuple':
      return [...node.items, node.rest]
    case 'union':
      return node.members
    case 'object':
      return [...typesOf(node.fields), node.json, node.rest, node.key]
    case 'model':
      return [...typesOf(node.fields), ...typesOf(node.added), node.json]
    case 'schema':
      return [node.type]
    case 'standard':
      return [node.type, node.input]
    default:
      return []
  }
}

function typesOf(fields: FieldNode[] = []): TypeNode[] {
  return fields.map(({ type }) => type)
}
