import type { Manifest } from '../../manifest/manifest.js'
import type { TypeNode } from '../../manifest/type-node.js'
import type { Direction } from '../shape/shape.js'

type UnionNode = Extract<TypeNode, { kind: 'union' }>

/** The members of a union that JSON can be in this direction. */
export function membersOf(union: UnionNode, direction: Direction, manifest: Manifest): TypeNode[] {
  return direction === 'output' ? responseMembers(union) : requestMembers(union, manifest)
}

/** An undefined item of `(string | undefined)[]` is sent as null. */
function responseMembers({ members, orUndefined }: UnionNode): TypeNode[] {
  if (!orUndefined || members.some(takesNull)) return members
  return [...members, { kind: 'null' }]
}

function takesNull(node: TypeNode): boolean {
  if (node.kind === 'union') return node.members.some(takesNull)
  return node.kind === 'null' || node.kind === 'unknown'
}

/** JSON has no methods, so a request is never the second member of `string | { toString(): string }`. */
function requestMembers({ members }: UnionNode, manifest: Manifest): TypeNode[] {
  const possible = members.filter((member) => !requiresMethod(member, manifest))
  const hasOtherThanNull = possible.some(({ kind }) => kind !== 'null')
  return hasOtherThanNull ? possible : members
}

function requiresMethod(node: TypeNode, manifest: Manifest): boolean {
  if (node.kind === 'ref') return requiresMethod(manifest.types[node.id]!.type, manifest)
  if (node.kind !== 'object') return false
  // A value class, such as `Decimal`, has methods too, but is made from text.
  if (node.text) return false
  return node.callable === true
}
