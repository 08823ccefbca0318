import type { ObjectShape, Shape } from './shape.js'
import { jsonTypes, flatMembers, literalsOf } from './union.js'

/** No value fits both. */
function areDisjoint(a: Shape, b: Shape): boolean {
  const [left, right] = [literalsOf(a), literalsOf(b)]
  if (left && right) return !left.some((value) => right.includes(value))
  return !jsonTypes(a).some((type) => jsonTypes(b).includes(type))
}

const fieldOf = (shape: ObjectShape, name: string) => shape.fields.find((field) => field.name === name)

function hasOwnMark(a: ObjectShape, b: ObjectShape): boolean {
  return !b.rest && a.fields.some(({ name, absent }) => absent === 'required' && !fieldOf(b, name))
}

function objectsClash(a: ObjectShape, b: ObjectShape, seen: [Shape, Shape][]): boolean {
  const shared = a.fields.flatMap((field) => {
    const other = fieldOf(b, field.name)
    return other ? [[field, other] as const] : []
  })
  const isTagged = shared.some(
    ([left, right]) =>
      (left.absent === 'required' || right.absent === 'required') && areDisjoint(left.shape, right.shape),
  )
  if (isTagged || (hasOwnMark(a, b) && hasOwnMark(b, a))) return false
  if (shared.length < Math.max(a.fields.length, b.fields.length) || !a.rest !== !b.rest) return true
  if (a.rest && b.rest && areAmbiguous(a.rest, b.rest, seen)) return true
  return shared.some(([left, right]) => areAmbiguous(left.shape, right.shape, seen))
}

/** Whether one value could fit both shapes and leave the server differently as each. */
export function areAmbiguous(a: Shape, b: Shape, seen: [Shape, Shape][] = []): boolean {
  if (a === b || seen.some(([left, right]) => left === a && right === b)) return false
  const within: [Shape, Shape][] = [...seen, [a, b]]
  if (a.kind === 'union' || b.kind === 'union') {
    const [left, right] = [flatMembers(a), flatMembers(b)]
    return left.some((one) =>
      right.some(
        (other) => !(right.includes(one) && left.includes(other)) && areAmbiguous(one, other, within),
      ),
    )
  }
  if (a.kind === 'unknown' || b.kind === 'unknown')
    return [a, b].some(({ kind }) => kind === 'object' || kind === 'array')
  if (a.kind === 'array' && b.kind === 'array') return areAmbiguous(a.items, b.items, within)
  if (a.kind === 'toJSON' && b.kind === 'toJSON') return areAmbiguous(a.result, b.result, within)
  return a.kind === 'object' && b.kind === 'object' && objectsClash(a, b, within)
}

/** A shape as a start-up error names it. */
export function shapeText(shape: Shape, depth = 0): string {
  if (shape.identity) return shape.identity.name
  if (shape.kind === 'array') return `${shapeText(shape.items, depth)}[]`
  if (shape.kind !== 'object') return shape.kind
  const fields = shape.fields.map(({ name, shape: inner }) =>
    depth < 2 && (inner.kind === 'object' || inner.kind === 'array')
      ? `${name}: ${shapeText(inner, depth + 1)}`
      : name,
  )
  return `{ ${fields.join(', ')} }`
}
