import { shapeOfKey, shapesOfKey, competingObjects } from '../shape/key-shapes.js'
import type { ObjectShape, Shape, UnionShape } from '../shape/shape.js'
import { tagsOf } from '../shape/union-tags.js'
import { discriminatorOf, flatMembers } from '../shape/union.js'
import type { Keywords } from './rule-keywords.js'

type Write = (shape: Shape) => object

/**
 * In a union without a discriminator, a request's key must be valid for one of the members that declare it:
 * `{ id: 1, email: 5 }` is no `{ id } | { id, email: string }`. A plain `anyOf` would accept it, so these keywords go
 * beside that. There are none where no member would drop another's key.
 */
export function contestedKeys(union: UnionShape, write: Write): Keywords | undefined {
  const objects = competingObjects(flatMembers(union))
  const isContested =
    union.members.filter((member) => competingObjects(flatMembers(member)).length > 0).length > 1
  const droppers = objects.filter(({ closed }) => !closed)
  if (union.exclusive || !isContested || droppers.length === 0 || discriminatorOf(objects)) return undefined
  const valid = validKeys(objects, droppers, write)
  const choices = [keptKeys(objects, droppers, write), keptTags(objects, write)].filter((each) => !!each)
  if (choices.length === 0) return valid
  return { allOf: valid ? [valid, ...choices] : choices }
}

/** A value that carries a tag does not fit a member that has none: either it carries none, or it fits another. */
function keptTags(objects: ObjectShape[], write: Write): Keywords | undefined {
  const { tags } = tagsOf(objects)
  const tagged = objects.filter((object) => tags.some(({ name }) => shapeOfKey(object, name)))
  const hasUntaggedDropper = objects.some((object) => !object.closed && !tagged.includes(object))
  if (tags.length === 0 || !hasUntaggedDropper) return undefined
  const otherValues = tags.map(({ name, literals }) => [name, { not: { enum: [...literals] } }])
  return { anyOf: [{ properties: Object.fromEntries(otherValues) }, ...tagged.map(write)] }
}

/** An object whose fields are all optional does not fit by dropping every key, if another member declares one. */
function keptKeys(objects: ObjectShape[], droppers: ObjectShape[], write: Write): Keywords | undefined {
  const weak = droppers.filter(({ fields }) => fields.every(({ absent }) => absent !== 'required'))
  // Of two such objects, the other one fits whenever its keys are valid.
  if (weak.length === 0 || (weak.length === 2 && objects.length === 2)) return undefined
  const members = objects.map((object) =>
    weak.includes(object) ? { allOf: [write(object), { not: withoutKeysOf([object]) }] } : write(object),
  )
  return { anyOf: [withoutKeysOf(objects), ...members] }
}

function withoutKeysOf(objects: ObjectShape[]): Keywords {
  if (objects.some(({ rest, keyPattern }) => rest && !keyPattern)) return { maxProperties: 0 }
  const names = [...new Set(objects.flatMap(({ fields }) => fields.map(({ name }) => name)))]
  const patterns = objects.flatMap(({ rest, keyPattern }) => (rest ? [{ pattern: keyPattern }] : []))
  const keys = [...(names.length > 0 ? [{ enum: names }] : []), ...patterns]
  return keys.length > 0 ? { propertyNames: { not: keys.length === 1 ? keys[0] : { anyOf: keys } } } : {}
}

function validKeys(objects: ObjectShape[], droppers: ObjectShape[], write: Write): Keywords | undefined {
  const names = [...new Set(objects.flatMap(({ fields }) => fields.map(({ name }) => name)))]
  const dropped = names.filter((name) => droppers.some((object) => !shapeOfKey(object, name)))
  const properties = Object.fromEntries(
    dropped.map((name) => [name, anyOf(shapesOfKey(objects, name), write)]),
  )
  const dropsRest =
    objects.some(({ rest }) => rest) && droppers.some(({ rest, keyPattern }) => !rest || keyPattern)
  if (!dropsRest) return dropped.length > 0 ? { properties } : undefined
  const known = Object.fromEntries(names.map((name) => [name, {}]))
  // Directly beside `anyOf`, a pattern makes Ajv's code for draft 2020-12 throw.
  return { allOf: [{ properties: { ...known, ...properties }, ...otherKeys(objects, names, write) }] }
}

/** A plain `anyOf`. Written as one union shape, they would get keywords for contested keys of their own. */
function anyOf(shapes: Shape[], write: Write): object {
  return shapes.length === 1 ? write(shapes[0]!) : { anyOf: shapes.map(write) }
}

function otherKeys(objects: ObjectShape[], names: string[], write: Write): Keywords {
  const restsFor = (pattern?: string): Shape[] =>
    objects.flatMap(({ rest, keyPattern }) => (rest && (!keyPattern || keyPattern === pattern) ? [rest] : []))
  const patterns = new Set(objects.flatMap(({ rest, keyPattern }) => (rest && keyPattern) || []))
  const patterned = [...patterns].map((pattern) => [without(pattern, names), anyOf(restsFor(pattern), write)])
  return {
    ...(patterned.length > 0 && { patternProperties: Object.fromEntries(patterned) }),
    ...(restsFor().length > 0 && { additionalProperties: anyOf(restsFor(), write) }),
  }
}

/** JSON Schema would apply a pattern to the named fields too. */
function without(pattern: string, names: string[]): string {
  const matching = names.filter((name) => new RegExp(pattern, 'u').test(name))
  const escaped = matching.map((name) => name.replace(/[\\^$.*+?()[\]{}|/]/g, '\\$&'))
  return matching.length > 0 ? `^(?!(?:${escaped.join('|')})$)[\\s\\S]*?(?:${pattern})` : pattern
}
