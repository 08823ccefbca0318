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

export function hasFile(shape: Shape): boolean {
  return reachable(shape).some(({ kind }) => kind === 'file')
}

export function isRecursive(shape: Shape): boolean {
  return reachable(...childrenOf(shape)).includes(shape)
}

const asyncByShape = new WeakMap<Shape, boolean>()

/** Whether a schema library, such as Zod, validates some part of this shape. A library may answer with a promise. */
export function isAsync(shape: Shape): boolean {
  const known = asyncByShape.get(shape)
  if (known !== undefined) return known
  const usesLibrary = reachable(shape).some(({ library }) => library)
  asyncByShape.set(shape, usesLibrary)
  return usesLibrary
}
