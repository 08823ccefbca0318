import type { Manifest } from '../../manifest/manifest.js'
import { hasOpenPart } from '../../manifest/parts-of-answers.js'
import type { TypeNode, Withholding } from '../../manifest/type-node.js'
import type { Shape } from '../shape/shape.js'
import type { Place } from './place.js'
import type { ShapeBuilder } from './shape-builder.js'

// What becomes of a type that a compile error has changed: a request cannot have it, and a response sends less of it.

/** A request's shape keeps its structure, which says where its value is read from. But no value passes. */
export function refusing(shape: Shape): Shape {
  // A union is checked through its members alone.
  if (shape.kind === 'union') return { ...shape, members: shape.members.map(refusing) }
  return { ...shape, refinements: [() => 'its type has an error on the server, so it cannot be checked'] }
}

/** What a response withholds at a node, because of its own error or that of a type around it. */
export function withholdingAt(node: TypeNode, place: Place, manifest: Manifest): Withholding | undefined {
  if (node.broken === 'allFields' || place.withholding === 'allFields') return 'allFields'
  const isAffected = node.broken || place.withholding
  return isAffected && hasOpenPart(node, manifest) ? 'openFields' : undefined
}

/** Whether a response leaves out the field, or the keys of a record, that has this type. */
export function isWithheldForError(
  { direction, manifest }: ShapeBuilder,
  node: TypeNode,
  place: Place,
): boolean {
  if (direction === 'input') return false
  if (place.withholding === 'allFields') return true
  return withholdingAt(node, place, manifest) !== undefined && isSentWhole(node, manifest)
}

/** True for `unknown`, also in a list or a union. An object's own fields are asked about one by one. */
function isSentWhole(root: TypeNode, manifest: Manifest): boolean {
  const nodes = new Set([root])
  // A loop over a set also visits what is added on the way.
  for (const node of nodes) {
    if (node.kind === 'unknown') return true
    if (node.kind === 'ref') nodes.add(manifest.types[node.id]!.type)
    if (node.kind === 'array') nodes.add(node.items)
    if (node.kind === 'union') for (const member of node.members) nodes.add(member)
  }
  return false
}
