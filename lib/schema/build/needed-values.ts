import { leadsToTest } from '../../graph/leads-to-test.js'
import { forEachInnerNode } from '../../manifest/inner-nodes.js'
import type { Manifest } from '../../manifest/manifest.js'
import type { FieldNode, ModelNode, ObjectNode, StandardNode, TypeNode } from '../../manifest/type-node.js'
import type { Direction } from '../shape/shape.js'

/** The ids of the classes and schemas that must be imported before the shapes of these types can be built. */
export function neededValues(roots: TypeNode[], direction: Direction, manifest: Manifest): string[] {
  const ids: string[] = []
  for (const node of nodesIn(roots, manifest, direction)) {
    for (const id of valuesOfNode(node, direction, manifest)) ids.push(id)
    if (node.loans) ids.push(...inheritedOwners(node))
  }
  return ids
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
  const fromClasses = fields.filter(({ owner, models, loans }) => owner || models || loans)
  return fromClasses.flatMap((field) => {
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
 * These types and all that they contain, at any depth, but for plain scalars.
 * In a response, a type with `toJSON` contains only that method's result.
 */
export function nodesIn(roots: TypeNode[], manifest: Manifest, direction?: Direction): TypeNode[] {
  const found = new Set(roots)
  const add = (child: TypeNode): void => {
    if (!isPlainScalar(child)) found.add(child)
  }
  // A loop over a set also visits what is added on the way.
  for (const node of found) forEachChild(node, manifest, direction, add)
  return [...found]
}

export function childrenOf(node: TypeNode, manifest: Manifest, direction?: Direction): TypeNode[] {
  const children: TypeNode[] = []
  forEachChild(node, manifest, direction, (child) => children.push(child))
  return children
}

function forEachChild(
  node: TypeNode,
  manifest: Manifest,
  direction: Direction | undefined,
  visit: (child: TypeNode) => void,
): void {
  const mayHaveToJson = node.kind === 'object' || node.kind === 'model'
  if (node.kind === 'ref') visit(manifest.types[node.id]!.type)
  else if (mayHaveToJson && isSentByToJson(node, direction)) visit(node.json!)
  else forEachInnerNode(node, visit)
}

const scalarKinds = new Set<TypeNode['kind']>(['string', 'number', 'integer', 'boolean', 'null', 'enum'])

/** Most nodes are such, and no walk looks for one. */
function isPlainScalar(node: TypeNode): boolean {
  return scalarKinds.has(node.kind) && !node.loans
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
  // Only named types get an answer of their own, which spares one for each of their many fields.
  return leadsToTest((root) => {
    const successors: TypeNode[] = []
    let passes = false
    const visit = (node: TypeNode): void => {
      if (differsItself(node)) passes = true
      else if (node.kind === 'ref') successors.push(manifest.types[node.id]!.type)
      else forEachInnerNode(node, visit)
    }
    visit(root)
    return { passes, successors }
  })
}

function differsItself(node: TypeNode): boolean {
  if (node.kind === 'model') return true
  if (node.kind !== 'object') return false
  if (node.json !== undefined) return true
  return node.fields.some(({ models, column }) => models || column)
}
