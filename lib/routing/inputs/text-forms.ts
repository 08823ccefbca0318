import { hasFile } from '../../schema/shape/reachable.js'
import type { Field, ObjectShape, Shape } from '../../schema/shape/shape.js'
import { fitsInUrl, flatMembers, unionOf, withoutNull } from '../../schema/shape/union.js'

/** The object of a field that has one level, of scalars and lists of them, as in `filter[status]=open`. */
export function flatObject(shape: Shape): ObjectShape | undefined {
  const object = withoutNull(shape)
  if (object.kind !== 'object') return undefined
  const fits = object.fields.every((field) => fitsInUrl(field.shape)) && fitsAsRest(object.rest)
  return fits ? object : undefined
}

/** Whether a query parameter can have this type. One that is `unknown` as a whole could mean any spelling. */
export function fitsInQuery(shape: Shape): boolean {
  return !hasFile(shape) && !flatMembers(shape).some(({ kind }) => kind === 'unknown')
}

export function fitsAsRest(rest: Shape | undefined): boolean {
  return !rest || rest.kind === 'unknown' || fitsInUrl(rest)
}

/** The objects that a form can stand for, or nothing if the shape has other members. */
export function formObjects(shape: Shape): ObjectShape[] | undefined {
  const members = flatMembers(withoutNull(shape))
  return members.every((member) => member.kind === 'object') ? members : undefined
}

/** One object with the fields of all members, by which a form is read before any member is chosen. */
export function formObject(shape: Shape): ObjectShape {
  const members = flatMembers(shape).filter((member) => member.kind === 'object')
  if (members.length === 1) return members[0]!
  const all = members.flatMap(({ fields }) => fields)
  const fields = [...new Set(all.map(({ name }) => name))].map((name): Field => {
    const alike = all.filter((field) => field.name === name)
    return { ...alike[0]!, shape: unionOf(alike.map((field) => field.shape)), absent: 'omit' }
  })
  return { kind: 'object', fields, rest: members.find(({ rest }) => rest)?.rest }
}

/** Whether text that is not parsed can be a value of this shape. */
export function takesText(shape: Shape): boolean {
  return flatMembers(shape).some(
    (member) =>
      member.kind === 'string' ||
      member.kind === 'unknown' ||
      (member.kind === 'enum' && member.values.some((value) => typeof value === 'string')),
  )
}

/** An object whose fields are parameters. It is no component, and shares its part of the request with others. */
export function openGroup(object: ObjectShape): ObjectShape {
  return { ...object, identity: undefined, closed: false }
}
