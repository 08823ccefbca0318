import type { Field, ObjectShape, Shape } from '../../schema/shape/shape.js'

const shapesByContent = new Map<string, ObjectShape>()

/**
 * An earlier shape that checks just the same, if there is one, and else the shape itself. Most actions take the same
 * `id`, or `page` and `limit`. One shape then serves them all, and its code is compiled once.
 */
export function sharedShape(object: ObjectShape): ObjectShape {
  if (!isPlainData(object)) return object
  const key = JSON.stringify(object.fields.map(contentOf))
  if (!shapesByContent.has(key)) shapesByContent.set(key, object)
  return shapesByContent.get(key)!
}

function contentOf({ name, shape, absent }: Field): unknown[] {
  const rules = shape.rules?.map((rule) => [rule.keywords, rule.message('')])
  return [name, shape.kind, absent, rules]
}

/** Whether `contentOf` its fields says all that there is to an object. It says nothing of classes and functions. */
function isPlainData(object: ObjectShape): boolean {
  if (object.instance || object.rules || object.rest) return false
  if (runsOtherCode(object)) return false
  return object.fields.every(isPlainField)
}

const plainKinds = new Set(['string', 'integer', 'boolean'])

function isPlainField({ shape, absent, validators }: Field): boolean {
  if (!plainKinds.has(shape.kind)) return false
  if (validators || runsOtherCode(shape)) return false
  const hasComputedDefault = typeof absent === 'object' && !('value' in absent)
  if (hasComputedDefault) return false
  // Two rules that are not exact may have the same keywords and still accept different values.
  const { rules = [] } = shape
  return rules.every(({ exact }) => exact)
}

function runsOtherCode({ library, decode, refinements }: Shape): boolean {
  return Boolean(library || decode || refinements)
}
