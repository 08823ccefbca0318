import type { FieldAccess } from '../../attributes/metadata.js'
import type { Manifest } from '../../manifest/manifest.js'
import type { Doc, FieldNode, TypeNode } from '../../manifest/type-node.js'
import type { Direction } from '../shape/shape.js'

/** What the docblocks of a field, and of the aliases for its type, say of its direction. */
export function taggedAccess({ doc, loans = [], type }: FieldNode, manifest: Manifest): FieldAccess[] {
  if (!doc && loans.length === 0 && !mayHaveAliasDocs(type)) return []
  return [doc, ...loans.map((loan) => loan.doc), ...aliasDocs(type, manifest, new Set())]
    .flatMap((each) => each?.tags ?? [])
    .flatMap(([name]): FieldAccess[] => {
      // JSDoc's own `@readonly` only forbids assignment.
      if (name === 'readOnly') return ['readOnly']
      return name.toLowerCase() === 'writeonly' ? ['writeOnly'] : []
    })
}

function mayHaveAliasDocs(node: TypeNode): boolean {
  if (node.doc || node.loans || node.kind === 'ref') return true
  return node.kind === 'union'
    ? node.members.some(mayHaveAliasDocs)
    : node.kind === 'array' && mayHaveAliasDocs(node.items)
}

/** `id: User['id']` takes the type of that field, and not its direction. */
function aliasDocs(node: TypeNode, manifest: Manifest, seen: Set<TypeNode>): (Doc | undefined)[] {
  if (seen.has(node)) return []
  seen.add(node)
  const named = node.kind === 'ref' ? [manifest.types[node.id]!.type] : []
  const parts = node.kind === 'union' ? node.members : node.kind === 'array' ? [node.items] : named
  const lent = (node.loans ?? []).filter(({ member }) => member === undefined)
  return [
    node.doc,
    ...lent.map(({ doc }) => doc),
    ...parts.flatMap((part) => aliasDocs(part, manifest, seen)),
  ]
}

/** Whether a field with these marks is part of requests, or of responses. */
export function isVisibleIn(node: FieldNode, access: FieldAccess[], direction: Direction): boolean {
  if (direction === 'input') return !access.includes('readOnly') && !node.getter && !node.copied
  if (access.includes('writeOnly') || node.namesake || node.type.kind === 'never') return false
  return !node.getter || access.includes('readOnly')
}
