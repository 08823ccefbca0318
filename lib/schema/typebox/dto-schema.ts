import { type TSchema, Type } from '@sinclair/typebox'
import { isRecursive } from '../shape/reachable.js'
import type { Shape } from '../shape/shape.js'
import { definitionOf, publishedKeywords, type TypeBoxOptions } from './to-typebox.js'

/** By the schema's `properties`, which `Type.Optional(schema)` keeps and `Type.Partial(schema)` does not. */
const origins = new WeakMap<object, { shape: Shape; schema: TSchema }>()
let recursiveCount = 0

/** The self-contained schema that `app.schemaOf` hands out. */
export function dtoSchema(root: Shape): TSchema {
  const ids = new Map<Shape, string>()
  const options: TypeBoxOptions = {
    keywords: publishedKeywords,
    reference(shape) {
      if (ids.has(shape)) return Type.Ref(ids.get(shape)!)
      if (!isRecursive(shape)) return undefined
      ids.set(shape, `dto-${++recursiveCount}`)
      return { ...definitionOf(shape, options), $id: ids.get(shape) }
    },
  }
  const schema = options.reference(root) ?? definitionOf(root, options)
  origins.set(schema.properties ?? schema, { shape: root, schema })
  return schema
}

const notes = new Set(['description', 'title', 'examples', 'deprecated'])

/** The shape behind a schema from `app.schemaOf`, unless the app has changed what it accepts. */
export function knownShapeOf(schema: Record<string, unknown>): Shape | undefined {
  const origin = origins.get((schema.properties as object | undefined) ?? schema)
  if (!origin) return undefined
  const keys = Object.keys({ ...schema, ...origin.schema }).filter((key) => !notes.has(key))
  return keys.every((key) => schema[key] === origin.schema[key]) ? origin.shape : undefined
}

export function containsDtoSchema(value: unknown, seen = new Set<unknown>()): boolean {
  if (typeof value !== 'object' || value === null || seen.has(value)) return false
  seen.add(value)
  return origins.has(value) || Object.values(value).some((part) => containsDtoSchema(part, seen))
}
