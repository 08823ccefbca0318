import type { Manifest } from './manifest.js'
import type { TypeNode } from './type-node.js'

/** Whether some part of a type takes keys that it does not declare, as `unknown` and a record do. */
export function hasOpenPart(root: TypeNode, manifest: Manifest): boolean {
  const nodes = nodesBelow(root, manifest, { entersFields: true })
  return nodes.some((node) => node.kind === 'unknown' || (node.kind === 'object' && node.rest !== undefined))
}

/** The names of the fields that a type takes from a class without being one, as `{ ...user }` and `Omit<User, 'id'>` do. */
export function fieldsTakenFromClasses(root: TypeNode, manifest: Manifest): string[] {
  return nodesBelow(root, manifest, { entersFields: true })
    .flatMap((node) => (node.kind === 'object' && !node.class ? node.fields : []))
    .filter(({ owner }) => owner)
    .map(({ name }) => name)
}

/**
 * Whether a type is `unknown`, or holds it as its items, its values or a type argument: `unknown[]`, `Page<unknown>`.
 * The fields of other named types do not count.
 */
export function holdsUnknown(root: TypeNode, manifest: Manifest): boolean {
  const nodes = nodesBelow(root, manifest, { entersFields: false })
  return nodes.some(
    (node) => node.kind === 'unknown' || (node.kind === 'ref' && /<.*\bunknown\b/.test(node.id)),
  )
}

function nodesBelow(
  root: TypeNode,
  manifest: Manifest,
  { entersFields }: { entersFields: boolean },
): TypeNode[] {
  const found = new Set([root])
  // A loop over a set also visits what is added on the way.
  for (const node of found) {
    const children = [...contentOf(node, manifest), ...(entersFields ? fieldTypesOf(node) : [])]
    for (const child of children) if (child) found.add(child)
  }
  return [...found]
}

function contentOf(node: TypeNode, manifest: Manifest): (TypeNode | undefined)[] {
  switch (node.kind) {
    case 'ref':
      return [manifest.types[node.id]!.type]
    case 'array':
      return [node.items]
    case 'tuple':
      return [...node.items, node.rest]
    case 'union':
      return node.members
    case 'object':
      return [node.rest]
    default:
      return []
  }
}

function fieldTypesOf(node: TypeNode): (TypeNode | undefined)[] {
  if (node.kind === 'schema' || node.kind === 'standard') return [node.type]
  if (node.kind !== 'object' && node.kind !== 'model') return []
  const added = node.kind === 'model' ? (node.added ?? []) : []
  return [...[...node.fields, ...added].map(({ type }) => type), node.json]
}
