import { leadsToTest } from '../../graph/leads-to-test.js'
import { innerNodes } from '../../manifest/inner-nodes.js'
import type { Manifest } from '../../manifest/manifest.js'
import type { FieldNode, ModelNode, ObjectNode, StandardNode, TypeNode } from '../../manifest/type-node.js'
import type { Direction } from '../shape/shape.js'

/** The ids of the classes and schemas that must be imported before the shapes of these types can be built. */
export function neededValues(roots: TypeNode[], direction: Direction, manifest: Manifest): string[] {
  return nodesIn(roots, manifest, direction).flatMap((node) => [
    ...valuesOfNode(node, direction, manifest),
    ...inheritedOwners(node),
  ])
}

/** A request needs a class to make instances of it. A response only needs it for its attributes. */
export function needsClass(id: string, direction: Direction, manifest: Manifest): boolean {
  return direction === 'input' || manifest.values[id]!.decorated === true
}

/**
 * Whether a field of a type such as `Partial<User>` needs the class that declares it: for its
 * attributes, or to compute its default.
 */
export function needsOwner(field: FieldNode, direction: Direction, manifest: Manifest): boolean {
  if (!field.owner) return false
  if (manifest.values[field.owner]!.decorated) return true
  const hasComputedDefault = typeof field.default === 'string'
  return direction === 'input' && hasComputedDefault
}

function valuesOfNode(node: TypeNode, direction: Direction, manifest: Manifest): string[] {
  switch (node.kind) {
    case 'schema':
      return [node.value]
    case 'standard':
      return valuesOfStandard(node, direction)
    case 'model':
      return [node.class, ...valuesOfClasslessFields(node.added ?? [], direction, manifest)]
    case 'object':
      return valuesOfObject(node, direction, manifest)
    default:
      return []
  }
}

function valuesOfStandard({ value, entry }: StandardNode, direction: Direction): string[] {
  if (!value) return []
  // In a response, one field of a schema is built from its type alone.
  if (entry && direction === 'output') return []
  return [value]
}

function valuesOfObject(node: ObjectNode, direction: Direction, manifest: Manifest): string[] {
  if (isSentByToJson(node, direction)) return []
  if (!node.class) return valuesOfClasslessFields(node.fields, direction, manifest)
  const ofFields = node.fields.flatMap(valuesOfField)
  return needsClass(node.class, direction, manifest) ? [node.class, ...ofFields] : ofFields
}

/** The fields of an object that is no class have their attributes on the classes that they were taken from. */
function valuesOfClasslessFields(fields: FieldNode[], direction: Direction, manifest: Manifest): string[] {
  return fields.flatMap((field) => {
    const ids = valuesOfField(field)
    if (needsOwner(field, direction, manifest)) ids.push(field.owner!)
    return ids
  })
}

function valuesOfField(field: FieldNode): string[] {
  const { models = [] } = field
  return [...models, ...inheritedOwners(field)]
}

/** The classes whose attributes a node inherits, such as `User` for `User['email']`. */
function inheritedOwners({ loans: inherited = [] }: TypeNode | FieldNode): string[] {
  return inherited.flatMap(({ owner }) => owner ?? [])
}

/**
 * These types and all that they contain, at any depth.
 * In a response, a type with `toJSON` contains only that method's result.
 */
export function nodesIn(roots: TypeNode[], manifest: Manifest, direction?: Direction): TypeNode[] {
  const found = new Set(roots)
  // A loop over a set also visits what is added on the way.
  for (const node of found) {
    for (const child of childrenOf(node, manifest, direction)) found.add(child)
  }
  return [...found]
}

export function childrenOf(node: TypeNode, manifest: Manifest, direction?: Direction): TypeNode[] {
  if (node.kind === 'ref') return [manifest.types[node.id]!.type]
  const mayHaveToJson = node.kind === 'object' || node.kind === 'model'
  if (mayHaveToJson && isSentByToJson(node, direction)) return [node.json!]
  return innerNodes(node)
}

/** Whether an object is written as what its `toJSON()` returns, in place of its fields. */
export function isSentByToJson(node: ObjectNode | ModelNode, direction?: Direction): boolean {
  return Boolean(node.json) && direction === 'output'
}

/**
 * Makes a function that tells whether requests and responses need a component each for a type, as `UserInput` and `User`.
 * That is so if it holds a model, a column or an object with `toJSON`.
 */
export function differsByDirectionTest(manifest: Manifest): (node: TypeNode) => boolean {
  return leadsToTest((node) => ({ passes: differsItself(node), successors: childrenOf(node, manifest) }))
}

function differsItself(node: TypeNode): boolean {
  if (node.kind === 'model') return true
  if (node.kind !== 'object') return false
  if (node.json !== undefined) return true
  return node.fields.some(({ models, column }) => models || column)
}
