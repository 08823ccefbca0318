import type { Manifest } from '../../manifest/manifest.js'
import type { FieldNode, TypeNode } from '../../manifest/type-node.js'
import type { Direction } from '../shape/shape.js'

function partsOf(node: TypeNode, manifest: Manifest, direction?: Direction): TypeNode[] {
  switch (node.kind) {
    case 'ref':
      return [manifest.types[node.id]!.type]
    case 'array':
      return [node.items]
    case 'tuple':
      return node.rest ? [...node.items, node.rest] : node.items
    case 'union':
      return node.members
    case 'object':
    case 'model': {
      if (node.json && direction === 'output') return [node.json]
      const others = [node.json, ...(node.kind === 'object' ? [node.rest, node.key] : [])]
      const fields = node.kind === 'model' ? [...node.fields, ...(node.added ?? [])] : node.fields
      return [...fields.map(({ type }) => type), ...others.filter((each) => each !== undefined)]
    }
    case 'schema':
      return node.type ? [node.type] : []
    case 'standard':
      return node.input ? [node.type, node.input] : [node.type]
    default:
      return []
  }
}

export function nodesIn(roots: TypeNode[], manifest: Manifest, direction?: Direction): TypeNode[] {
  const found = new Set(roots)
  for (const node of found) for (const part of partsOf(node, manifest, direction)) found.add(part)
  return [...found]
}

/** A class is only imported if it gets instances or has something to tell. */
export function needsClass(id: string, direction: Direction, manifest: Manifest): boolean {
  return direction === 'input' || manifest.values[id]!.decorated === true
}

export function needsOwner(field: FieldNode, direction: Direction, manifest: Manifest): boolean {
  if (!field.owner) return false
  return (
    manifest.values[field.owner]!.decorated ?? (direction === 'input' && typeof field.default === 'string')
  )
}

/** The ids of the run-time values that the shapes of these types are built from. */
export function neededValues(roots: TypeNode[], direction: Direction, manifest: Manifest): string[] {
  const lenders = ({ loans = [] }: TypeNode | FieldNode): string[] =>
    loans.flatMap(({ owner }) => owner ?? [])
  const ofFields = (fields: FieldNode[], hasClass: boolean): string[] =>
    fields.flatMap((field) => [
      ...(field.models ?? []),
      ...lenders(field),
      ...(!hasClass && needsOwner(field, direction, manifest) ? [field.owner!] : []),
    ])
  const own = (node: TypeNode): string[] => {
    if (node.kind === 'schema') return [node.value]
    if (node.kind === 'standard')
      return node.value && (direction === 'input' || !node.entry) ? [node.value] : []
    if (node.kind === 'model') return [node.class, ...ofFields(node.added ?? [], false)]
    if (node.kind !== 'object' || (node.json && direction === 'output')) return []
    const isNeeded = node.class && needsClass(node.class, direction, manifest)
    return [...(isNeeded ? [node.class!] : []), ...ofFields(node.fields, Boolean(node.class))]
  }
  return nodesIn(roots, manifest, direction).flatMap((node) => [...own(node), ...lenders(node)])
}

/** Whether what a client sends and what it gets are too different for one component to describe both. */
export function differsByDirection(root: TypeNode, manifest: Manifest): boolean {
  return nodesIn([root], manifest).some(
    (node) =>
      node.kind === 'model' ||
      (node.kind === 'object' &&
        (node.json !== undefined || node.fields.some(({ models, column }) => models || column))),
  )
}
