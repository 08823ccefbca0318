import type { Manifest } from '../../manifest/manifest.js'
import type { TypeNode } from '../../manifest/type-node.js'
import type { Direction } from '../shape/shape.js'

type UnionNode = Extract<TypeNode, { kind: 'union' }>

/** The members of a union that JSON can be in this direction. */
export function membersOf(
  { members, orUndefined }: UnionNode,
  direction: Direction,
  manifest: Manifest,
): TypeNode[] {
  if (direction === 'output')
    return orUndefined && !members.some(holdsNull) ? [...members, { kind: 'null' }] : members
  const isCallable = (node: TypeNode): boolean =>
    node.kind === 'ref'
      ? isCallable(manifest.types[node.id]!.type)
      : node.kind === 'object' && !node.text && node.callable === true
  const possible = members.filter((member) => !isCallable(member))
  return possible.some(({ kind }) => kind !== 'null') ? possible : members
}

function holdsNull(node: TypeNode): boolean {
  return (
    node.kind === 'null' || node.kind === 'unknown' || (node.kind === 'union' && node.members.some(holdsNull))
  )
}
