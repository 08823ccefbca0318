import { leadsToTest } from '../../graph/leads-to-test.js'
import { nodesOnCycles } from '../../graph/nodes-on-cycles.js'
import type { Shape } from './shape.js'

function childrenOf(shape: Shape): Shape[] {
  switch (shape.kind) {
    case 'array':
      return [shape.items]
    case 'tuple':
      return shape.rest ? [...shape.items, shape.rest] : shape.items
    case 'object': {
      const children = shape.fields.map((field) => field.shape)
      if (shape.rest) children.push(shape.rest)
      return children
    }
    case 'union':
      return shape.members
    case 'toJSON':
      return [shape.result]
    default:
      return []
  }
}

/** The given shapes and all that they contain, at any depth. */
export function reachable(...roots: Shape[]): Shape[] {
  const found = new Set(roots)
  // A loop over a set also visits what is added on the way.
  for (const shape of found) {
    for (const child of childrenOf(shape)) found.add(child)
  }
  return [...found]
}

// The answers below are kept, and one walk gives them for all the shapes that it meets. So asking about each of many
// types that lead to each other takes linear time. Ask only about a shape that is fully built.

/** A shape and all that it contains, as far as they have no answer yet. */
function unanswered(root: Shape, answers: WeakMap<Shape, boolean>): Set<Shape> {
  const found = new Set([root])
  for (const shape of found) {
    for (const child of childrenOf(shape)) {
      if (!answers.has(child)) found.add(child)
    }
  }
  return found
}

const recursiveByShape = new WeakMap<Shape, boolean>()

/** Whether a shape contains itself, at any depth. */
export function isRecursive(root: Shape): boolean {
  const known = recursiveByShape.get(root)
  if (known !== undefined) return known
  const shapes = unanswered(root, recursiveByShape)
  const onCycles = nodesOnCycles(shapes, (shape) => childrenOf(shape).filter((child) => shapes.has(child)))
  for (const shape of shapes) {
    const isOwnChild = childrenOf(shape).includes(shape)
    recursiveByShape.set(shape, isOwnChild || onCycles.has(shape))
  }
  return recursiveByShape.get(root)!
}

/** Makes a function that tells whether a shape passes `test`, or contains one that does. */
export function containsTest(test: (shape: Shape) => boolean): (shape: Shape) => boolean {
  return leadsToTest((shape) => ({ passes: test(shape), successors: childrenOf(shape) }))
}

/** Every body and every response is asked this, so the walk leaves out the scalars, which are most shapes. */
export const hasFile = leadsToTest((shape: Shape) => ({
  passes: shape.kind === 'file',
  successors: childrenOf(shape).filter(({ kind }) => !plainKinds.has(kind)),
}))

const plainKinds = new Set<Shape['kind']>(['string', 'number', 'integer', 'boolean', 'null', 'enum'])

/** Whether a schema library, such as Zod, validates some part of this shape. A library may answer with a promise. */
export const isAsync = containsTest(({ library }) => library !== undefined)
