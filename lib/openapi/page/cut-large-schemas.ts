import type { OpenApiDocument } from '../../../types/openapi.js'
import { isPlainObject } from '../../rules/is-plain-object.js'
import { cutSchema } from './cut-schema.js'
import {
  componentNameOf,
  componentsBehind,
  type JsonSchema,
  namedSchemasOf,
  type NamedSchemas,
  subschemasOf,
} from './schema-graph.js'

/** Swagger UI replaces each reference with what it leads to. A schema that would then have more parts than this is cut. */
const maxParts = 400

/** What the cut schemas of one document may have together, since the page loads them all. Each keeps its top level. */
const maxCutParts = 5000

/** A parameter, a header or a media type. */
type SchemaHolder = { schema: JsonSchema }

/**
 * Cuts the schemas short that would freeze the page. Types that lead to each other have more paths than any browser can
 * follow. The components that only the cut parts used are removed.
 */
export function cutLargeSchemas(document: OpenApiDocument): void {
  const named = namedSchemasOf(document)
  const outside = { ...document, components: { ...document.components, schemas: undefined } }
  const large = holdersIn(outside).filter(({ schema }) => isLarge(schema, named))
  if (large.length === 0) return
  const usedBefore = componentsBehind(outside, named)

  // A component is cut once, for all the operations that name it.
  const names = new Set(large.flatMap(({ schema }) => componentNameOf(schema, named) ?? []))
  const inPlace = large.filter(({ schema }) => componentNameOf(schema, named) === undefined)
  const share = Math.floor(maxCutParts / (names.size + inPlace.length))
  const size = Math.min(maxParts, share)
  const cutComponents = [...names].map((name) => [name, cutSchema(named[name]!, named, size)] as const)
  for (const holder of inPlace) holder.schema = cutSchema(holder.schema, named, size)
  for (const [name, schema] of cutComponents) named[name] = schema

  const unused = Object.keys(named).filter((name) => !usedBefore.has(name))
  const kept = componentsBehind([outside, unused.map((name) => named[name])], named)
  for (const name of usedBefore) {
    if (!kept.has(name)) delete named[name]
  }
}

/** An example is the app's own data, in which `schema` means nothing. */
const dataKeys = new Set(['schema', 'example', 'examples'])

function holdersIn(root: object): SchemaHolder[] {
  const objects = new Set([root])
  for (const object of objects) {
    for (const [key, value] of Object.entries(object)) {
      if (!dataKeys.has(key) && typeof value === 'object' && value !== null) objects.add(value)
    }
  }
  return [...objects].filter((object): object is SchemaHolder =>
    isPlainObject((object as SchemaHolder).schema),
  )
}

/** Counts as Swagger UI expands: each path by itself, up to a component that it has passed already. */
function isLarge(root: JsonSchema, named: NamedSchemas): boolean {
  const enclosing = new Set<string>()
  let parts = 0
  const exceeds = (schema: JsonSchema): boolean => {
    parts++
    if (parts > maxParts || subschemasOf(schema).some(exceeds)) return true
    const name = componentNameOf(schema, named)
    if (name === undefined || enclosing.has(name)) return false
    enclosing.add(name)
    const result = exceeds(named[name]!)
    enclosing.delete(name)
    return result
  }
  return exceeds(root)
}
