import type { Field, Shape } from './shape.js'

/** How many levels of nested objects are spelled out. */
const deepestLevel = 2

/** A shape as a start-up error names it: `User[]` for a named type, or `{ id, owner: { name } }`. */
export function shapeText(shape: Shape, depth = 0): string {
  if (shape.identity) return shape.identity.name
  if (shape.kind === 'array') return `${shapeText(shape.items, depth)}[]`
  if (shape.kind !== 'object') return shape.kind
  const fields = shape.fields.map((field) => fieldText(field, depth))
  return `{ ${fields.join(', ')} }`
}

function fieldText({ name, shape }: Field, depth: number): string {
  const hasParts = shape.kind === 'object' || shape.kind === 'array'
  if (!hasParts || depth >= deepestLevel) return name
  return `${name}: ${shapeText(shape, depth + 1)}`
}
