import type { Literal, Shape, UnionShape } from '../../schema/shape/shape.js'
import { contestedFields, discriminatorOf, jsonTypeOf, leaves, unionOf } from '../../schema/shape/union.js'
import { validityTest } from './check.js'
import { hasType } from './leaf-problems.js'

type Data = Record<string, unknown>

export function knownKeys(shape: Shape, value: unknown): number {
  return shape.kind === 'object'
    ? shape.fields.filter(({ name }) => Object.hasOwn(value as Data, name)).length
    : 0
}

export function byKnownKeys(members: Shape[], value: unknown): Shape[] {
  return members.toSorted((a, b) => knownKeys(b, value) - knownKeys(a, value))
}

const contested = new WeakMap<UnionShape, Map<string, Shape[]>>()

/** A field that a member would drop, although it suits none of the members that declare it. */
export function strayField(
  union: UnionShape,
  value: unknown,
  chosen?: Shape,
): { name: string; shape: Shape } | undefined {
  if (jsonTypeOf(value) !== 'object') return undefined
  if (!contested.has(union)) contested.set(union, contestedFields(ownMembers(union)))
  const declared = chosen?.kind === 'object' ? chosen.fields : []
  for (const [name, shapes] of contested.get(union)!) {
    if (!Object.hasOwn(value as Data, name) || declared.some((field) => field.name === name)) continue
    if (!shapes.some((shape) => validityTest(shape)((value as Data)[name])))
      return { name, shape: unionOf(shapes) }
  }
  return undefined
}

function ownMembers(union: UnionShape): Shape[] {
  return leaves(union).filter(({ external }) => !external)
}

function choose(union: UnionShape, value: unknown): Shape | undefined {
  const candidates = ownMembers(union).filter((member) => hasType(member, value))
  const tag = discriminatorOf(candidates)
  const ranked = tag
    ? [tag.members.get((value as Data)[tag.name] as Literal)]
    : byKnownKeys(candidates, value)
  const chosen = ranked.find((member) => member && validityTest(member)(value))
  return chosen?.kind === 'object' && !tag && strayField(union, value, chosen) ? undefined : chosen
}

const choices = new WeakMap<UnionShape, WeakMap<object, Shape | undefined>>()

/** The member that a value fits and that keeps most of its keys. Answers are kept, so nested unions stay linear. */
export function chooseMember(union: UnionShape, value: unknown): Shape | undefined {
  if (typeof value !== 'object' || value === null) return choose(union, value)
  let known = choices.get(union)
  if (!known) choices.set(union, (known = new WeakMap()))
  if (!known.has(value)) known.set(value, choose(union, value))
  return known.get(value)
}
