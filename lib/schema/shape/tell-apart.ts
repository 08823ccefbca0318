import type { Field, ObjectShape, Shape } from './shape.js'
import { flatMembers, jsonTypes, literalsOf } from './union.js'

/** The pairs of shapes whose comparison is under way. Meeting one again ends the walk through a recursive type. */
type ComparedPairs = [Shape, Shape][]

/**
 * Whether one value could fit both shapes, and be sent differently as each. `{ id }` and `{ id, email }` are
 * ambiguous: a user fits both, and only the second sends its `email`.
 */
export function areAmbiguous(a: Shape, b: Shape, outerPairs: ComparedPairs = []): boolean {
  if (a === b) return false
  if (outerPairs.some(([left, right]) => left === a && right === b)) return false
  const pairs: ComparedPairs = [...outerPairs, [a, b]]

  if (a.kind === 'union' || b.kind === 'union') return haveAmbiguousMembers(a, b, pairs)
  // `unknown` sends every key, where an object or an array's items may drop some.
  if (a.kind === 'unknown') return mayDropKeys(b)
  if (b.kind === 'unknown') return mayDropKeys(a)
  if (a.kind === 'array' && b.kind === 'array') return areAmbiguous(a.items, b.items, pairs)
  if (a.kind === 'toJSON' && b.kind === 'toJSON') return areAmbiguous(a.result, b.result, pairs)
  if (a.kind === 'object' && b.kind === 'object') return areAmbiguousObjects(a, b, pairs)
  return false
}

function mayDropKeys({ kind }: Shape): boolean {
  return kind === 'object' || kind === 'array'
}

/** Two members that both unions have are not compared, so `A | B` is not ambiguous with another `A | B`. */
function haveAmbiguousMembers(a: Shape, b: Shape, pairs: ComparedPairs): boolean {
  const membersOfA = flatMembers(a)
  const membersOfB = flatMembers(b)
  for (const one of membersOfA) {
    for (const other of membersOfB) {
      const areInBoth = membersOfB.includes(one) && membersOfA.includes(other)
      if (areInBoth) continue
      if (areAmbiguous(one, other, pairs)) return true
    }
  }
  return false
}

function areAmbiguousObjects(a: ObjectShape, b: ObjectShape, pairs: ComparedPairs): boolean {
  const shared = sharedFields(a, b)
  if (shared.some(([left, right]) => isDiscriminating(left, right))) return false
  if (requiresOwnField(a, b) && requiresOwnField(b, a)) return false

  const haveSameFields = shared.length >= Math.max(a.fields.length, b.fields.length)
  if (!haveSameFields) return true
  const isOnlyOneRecord = Boolean(a.rest) !== Boolean(b.rest)
  if (isOnlyOneRecord) return true
  if (a.rest && areAmbiguous(a.rest, b.rest!, pairs)) return true
  return shared.some(([left, right]) => areAmbiguous(left.shape, right.shape, pairs))
}

/** The fields that both objects have, in pairs. */
function sharedFields(a: ObjectShape, b: ObjectShape): [Field, Field][] {
  const shared: [Field, Field][] = []
  for (const field of a.fields) {
    const other = fieldNamed(b, field.name)
    if (other) shared.push([field, other])
  }
  return shared
}

function fieldNamed(object: ObjectShape, name: string): Field | undefined {
  return object.fields.find((field) => field.name === name)
}

/** Whether a field's value tells which of two objects is meant, as `kind: 'short'` does beside `kind: 'full'`. */
function isDiscriminating(left: Field, right: Field): boolean {
  const areBothOptional = left.absent !== 'required' && right.absent !== 'required'
  if (areBothOptional) return false
  return areDisjoint(left.shape, right.shape)
}

/** Whether no value fits both shapes, going by their literals or else by their JSON types. */
function areDisjoint(a: Shape, b: Shape): boolean {
  const literalsOfA = literalsOf(a)
  const literalsOfB = literalsOf(b)
  if (literalsOfA && literalsOfB) return !literalsOfA.some((value) => literalsOfB.includes(value))
  return !jsonTypes(a).some((type) => jsonTypes(b).includes(type))
}

/** Whether `object` requires a field that `other` does not declare. A record declares every key. */
function requiresOwnField(object: ObjectShape, other: ObjectShape): boolean {
  if (other.rest) return false
  const required = object.fields.filter(({ absent }) => absent === 'required')
  return required.some(({ name }) => !fieldNamed(other, name))
}
