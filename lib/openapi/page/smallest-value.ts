import { isPlainObject } from '../../rules/is-plain-object.js'
import { componentNameOf, type JsonSchema, type NamedSchemas } from './schema-graph.js'
import { sampleOf } from './with-samples.js'

/** Types that demand each other have no value at all, so the search gives up after this many schemas. */
const maxSteps = 2000

/** A value with only what a schema requires, or undefined if none is found. */
export function smallestValue(root: JsonSchema, named: NamedSchemas): unknown {
  const enclosing = new Set<string>()
  let steps = 0

  function valueOf(schema: unknown): unknown {
    steps++
    if (!isPlainObject(schema) || steps > maxSteps) return undefined
    const given = schema.examples ?? schema.enum
    if (Array.isArray(given)) return given[0]
    if ('const' in schema) return schema.const
    const name = componentNameOf(schema, named)
    if (name !== undefined) return ofComponent(name)
    const members = schema.oneOf ?? schema.anyOf
    if (Array.isArray(members)) return ofUnion(members)

    const types = [schema.type].flat()
    if (types.includes('null')) return null
    if (types.includes('object')) return ofObject(schema)
    if (types.includes('array')) return ofArray(schema)
    return Object.keys(schema).every((keyword) => keyword === 'description') ? {} : sampleOf(schema)
  }

  function ofComponent(name: string): unknown {
    if (enclosing.has(name)) return undefined
    enclosing.add(name)
    const value = valueOf(named[name])
    enclosing.delete(name)
    return value
  }

  function ofUnion(members: unknown[]): unknown {
    if (members.some((member) => isPlainObject(member) && member.type === 'null')) return null
    for (const member of members) {
      const value = valueOf(member)
      if (value !== undefined) return value
    }
    return undefined
  }

  function ofObject({ required = [], properties = {} }: JsonSchema): unknown {
    const entries = (required as string[]).map((key) => [key, valueOf((properties as JsonSchema)[key])])
    return entries.some(([, value]) => value === undefined) ? undefined : Object.fromEntries(entries)
  }

  function ofArray({ minItems = 0, prefixItems = [], items }: JsonSchema): unknown {
    const length = Math.min(minItems as number, maxSteps)
    const values = Array.from({ length }, (_, index) => valueOf((prefixItems as unknown[])[index] ?? items))
    return values.includes(undefined) ? undefined : values
  }

  return valueOf(root)
}
