import { leadsToTest } from '../graph/leads-to-test.js'
import { onceForEach } from '../graph/once-for-each.js'
import type { Manifest } from './manifest.js'
import type { TypeNode } from './type-node.js'

/** Whether some part of a type takes keys that it does not declare, as `unknown` and a record do. */
export function hasOpenPart(root: TypeNode, manifest: Manifest): boolean {
  return nodesBelow(root, manifest, { entersFields: true }).some(isOpen)
}

/** The names of the fields that a type takes from a class without being one, as `{ ...user }` and `Omit<User, 'id'>` do. */
export function fieldsTakenFromClasses(root: TypeNode, manifest: Manifest): string[] {
  return nodesBelow(root, manifest, { entersFields: true }).flatMap(namesTakenFromClasses)
}

/** Questions about types that are read to the end. They keep their answers, since many actions share their types. */
export interface PartTests {
  isOpen(node: TypeNode): boolean
  takesFieldsFromClasses(node: TypeNode): boolean
}

export const partTestsOf = onceForEach((manifest: Manifest): PartTests => {
  const testFor = (test: (node: TypeNode) => boolean): ((node: TypeNode) => boolean) =>
    leadsToTest((node) => ({ passes: test(node), successors: partsOf(node, manifest, true) }))
  return {
    isOpen: testFor(isOpen),
    takesFieldsFromClasses: testFor((node) => namesTakenFromClasses(node).length > 0),
  }
})

function isOpen(node: TypeNode): boolean {
  return node.kind === 'unknown' || (node.kind === 'object' && node.rest !== undefined)
}

function namesTakenFromClasses(node: TypeNode): string[] {
  if (node.kind !== 'object' || node.class) return []
  return node.fields.filter(({ owner }) => owner).map(({ name }) => name)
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
    for (const part of partsOf(node, manifest, entersFields)) found.add(part)
  }
  return [...found]
}

function partsOf(node: TypeNode, manifest: Manifest, entersFields: boolean): TypeNode[] {
  const parts = [...contentOf(node, manifest), ...(entersFields ? fieldTypesOf(node) : [])]
  return parts.filter((part) => part !== undefined)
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
