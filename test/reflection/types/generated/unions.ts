import { constant } from './leaves.js'
import { fieldsOf } from './objects.js'
import { type Context, type Field, membersText, objectOf, type Sample, unionOf } from './sample.js'

type Production = (context: Context, depth: number) => Sample

function unionOfObjects(context: Context, fieldLists: Field[][]): Sample {
  const members = fieldLists.map((fields) => objectOf(context, membersText(fields), fields))
  const union = unionOf(context, members.map(({ text }) => text).join(' | '), members)
  // The compiler tells whether a value that lacks a required field is another member.
  const value: Sample['value'] = (path, places) =>
    context.random
      .pick(members)
      .value(path, { ...places, ruled: [], closed: union.isOpen ? [] : places.closed })
  return { ...union, value }
}

const tag = (name: string, value: unknown, optional = false): Field => ({
  name,
  type: constant(value),
  optional,
})

/** Two members have the same tag, and one may have none. */
const sharedTag: Production = (context, depth) => {
  const key = context.newKey()
  const common = fieldsOf(context, 0)
  const tagged = ['is0', 'is0', 'is1'].map((value) => [
    tag(key, value),
    ...common,
    ...fieldsOf(context, depth),
  ])
  return unionOfObjects(context, context.random.chance(0.5) ? [...tagged, common] : tagged)
}

const optionalTag: Production = (context, depth) => {
  const key = context.newKey()
  const common = fieldsOf(context, 0)
  const values = context.random.pick<unknown[]>([
    [false, true],
    ['is0', 'is1', 'is2'],
  ])
  const members = values.map((value, index) => [
    tag(key, value, index !== 1),
    ...common,
    ...fieldsOf(context, depth),
  ])
  return unionOfObjects(context, members)
}

/** Neither tag tells the members apart alone. One key has another type in each member. */
const doubleTag: Production = (context, depth) => {
  const [first, second, payload] = [context.newKey(), context.newKey(), context.newKey()]
  const pairs = [
    ['is0', 1],
    ['is0', 2],
    ['is1', 1],
  ]
  const members = pairs.map(([one, other]) => [
    tag(first, one),
    tag(second, other),
    { name: payload, type: context.any(depth) },
  ])
  return unionOfObjects(context, members)
}

/** Each member has all the fields of the one before it, at the top or inside one field. */
const containing: Production = (context, depth) => {
  const small = fieldsOf(context, 0)
  const medium = [...small, ...fieldsOf(context, depth)]
  const sizes = [small, medium, [...medium, ...fieldsOf(context, 0)]]
  if (context.random.chance(0.5)) sizes.reverse()
  if (context.random.chance(0.5)) return unionOfObjects(context, sizes)
  const name = context.newKey()
  const wrapped = sizes.map((fields) => [{ name, type: objectOf(context, membersText(fields), fields) }])
  return unionOfObjects(context, wrapped)
}

export const unionProductions = [sharedTag, optionalTag, doubleTag, containing]
