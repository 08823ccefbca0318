import type { Shape } from './shape.js'

function childrenOf(shape: Shape): Shape[] {
  switch (shape.kind) {
    case 'array':
      return [shape.items]
    case 'tuple':
      return shape.rest ? [...shape.items, shape.rest] : shape.items
    case 'object':
      return [...shape.fields.map((field) => field.shape), ...(shape.rest ? [shape.rest] : [])]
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
  for (const shape of found) for (const child of childrenOf(shape)) found.add(child)
  return [...found]
}

export function hasFile(shape: Shape): boolean {
  return reachable(shape).some(({ kind }) => kind === 'file')
}

export function isRecursive(shape: Shape): boolean {
  return reachable(...childrenOf(shape)).includes(shape)
}

const waiting = new WeakMap<Shape, boolean>()

/** Whether a schema library has a say in this shape. Its verdict may be a promise. */
export function isAsync(shape: Shape): boolean {
  let waits = waiting.get(shape)
  if (waits === undefined) waiting.set(shape, (waits = reachable(shape).some(({ library }) => library)))
  return waits
}
