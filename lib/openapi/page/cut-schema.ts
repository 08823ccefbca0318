import { isPlainObject } from '../../rules/is-plain-object.js'
import {
  componentNameOf,
  type JsonSchema,
  mapSubschemas,
  type NamedSchemas,
  subschemaKeywords,
  subschemasOf,
} from './schema-graph.js'
import { smallestValue } from './smallest-value.js'

const cutNote = 'It is cut short on this page. The document has all of it.'

/** The top level is always shown, up to this many fields or members. */
const maxWidth = 500

/** A part of the copy that is still a stub, and the schema that it stands for. */
interface Stub {
  copy: JsonSchema
  whole: JsonSchema
  /** The components on the way to it, itself among them. */
  names: string[]
}

/**
 * A copy of a schema that has no references, and about `size` parts. The levels nearest the top are kept. A part that is
 * left out keeps its name and its type, and says that it is cut.
 */
export function cutSchema(root: JsonSchema, named: NamedSchemas, size: number): JsonSchema {
  const queue: Stub[] = []
  const stubOf = (schema: JsonSchema, outerNames: string[]): JsonSchema => {
    const name = componentNameOf(schema, named)
    const whole = withoutContestedKeys(resolved(schema, named))
    if (subschemasOf(whole).length === 0) return whole
    const copy = withoutParts(whole)
    if (name === undefined) queue.push({ copy, whole, names: outerNames })
    else if (!outerNames.includes(name)) queue.push({ copy, whole, names: [...outerNames, name] })
    return copy
  }

  const top = stubOf(root, [])
  let parts = 0
  // A loop over an array also visits what is added on the way.
  for (const { copy, whole, names } of queue) {
    const count = subschemasOf(whole).length
    if (copy !== top && parts + count > size) continue
    parts += count
    // A discriminator's mapping names components that may be gone.
    const { discriminator: _discriminator, ...rest } = whole
    const shown = count > maxWidth ? { ...withFirstParts(rest), description: copy.description } : rest
    delete copy.description
    Object.assign(
      copy,
      mapSubschemas(shown, (inner) => stubOf(inner, names)),
    )
  }

  // Left alone, Swagger UI would propose `{}` for each part that is cut.
  const value = smallestValue(root, named)
  if (value !== undefined) top.examples ??= [value]
  return top
}

/** A schema with the content of the component that it refers to, whose name becomes its title. */
function resolved(schema: JsonSchema, named: NamedSchemas): JsonSchema {
  const passed = new Set<string>()
  let result = schema
  // A component may be no more than a reference to another.
  for (let name = componentNameOf(result, named); name !== undefined; name = componentNameOf(result, named)) {
    const { $ref: _ref, ...siblings } = result
    if (passed.has(name)) return siblings
    passed.add(name)
    result = { title: name, ...named[name], ...siblings }
  }
  return result
}

/** Beside a union's members, the document repeats the keys that they contest. The room is better spent on the members. */
function withoutContestedKeys(schema: JsonSchema): JsonSchema {
  if (!schema.anyOf || schema.type) return schema
  const { properties: _properties, allOf: _allOf, ...rest } = schema
  return rest
}

function withFirstParts(schema: JsonSchema): JsonSchema {
  const entries = Object.entries(schema).map(([keyword, value]) => {
    if (!subschemaKeywords.includes(keyword)) return [keyword, value]
    if (Array.isArray(value)) return [keyword, value.slice(0, maxWidth)]
    return [
      keyword,
      isPlainObject(value) ? Object.fromEntries(Object.entries(value).slice(0, maxWidth)) : value,
    ]
  })
  return Object.fromEntries(entries)
}

function withoutParts(schema: JsonSchema): JsonSchema {
  const dropped = [...subschemaKeywords, 'required', 'discriminator']
  const kept = Object.entries(schema).filter(([keyword]) => !dropped.includes(keyword))
  const description = [schema.description, cutNote].filter(Boolean).join('\n\n')
  return { ...Object.fromEntries(kept), description }
}
