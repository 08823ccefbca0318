import { type TSchema, Type } from '@sinclair/typebox'
import { reachable } from '../../schema/shape/reachable.js'
import type { Shape } from '../../schema/shape/shape.js'
import { type Keywords, safeIntegers } from '../../schema/typebox/rule-keywords.js'
import { definitionOf, type TypeBoxOptions } from '../../schema/typebox/to-typebox.js'

/**
 * The schema that a route's `schema` option shows to hooks and other plugins, with its named shapes under `$defs`.
 * Nothing compiles it: the generated check enforces the same, and also what JSON Schema cannot say.
 */
export function validationSchema(root: Shape): TSchema {
  const named = reachable(root).filter(({ identity }) => identity)
  const schema = schemaOf(root)
  if (named.length === 0) return schema
  const definitions = named.map((shape) => [definitionName(shape), schemaOf(shape)])
  return { ...schema, $defs: Object.fromEntries(definitions) }
}

const options: TypeBoxOptions = {
  terse: true,
  keywords: enforcedKeywords,
  reference: (shape) => Type.Ref(`#/$defs/${definitionName(shape)}`),
}

const schemasByShape = new WeakMap<Shape, TSchema>()

function schemaOf(shape: Shape): TSchema {
  if (!schemasByShape.has(shape)) schemasByShape.set(shape, definitionOf(shape, options))
  return schemasByShape.get(shape)!
}

function enforcedKeywords({ kind, rules = [] }: Shape): Keywords[] {
  // A bigint is a string in JSON, so no keyword can bound it.
  if (kind === 'bigint') return []
  const keywords = rules.map((rule) => rule.keywords)
  return kind === 'integer' ? [safeIntegers, ...keywords] : keywords
}

const namesByShape = new WeakMap<Shape, string>()
let nameCount = 0

/** Such as `t1`. Two types may have the same name of their own, so each gets a number. */
function definitionName(shape: Shape): string {
  if (!namesByShape.has(shape)) {
    nameCount++
    namesByShape.set(shape, `t${nameCount}`)
  }
  return namesByShape.get(shape)!
}
