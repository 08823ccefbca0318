import { type TSchema, Type } from '@sinclair/typebox'
import { reachable } from '../../schema/shape/reachable.js'
import type { Shape } from '../../schema/shape/shape.js'
import { type Keywords, safeIntegers } from '../../schema/typebox/rule-keywords.js'
import { definitionOf, type TypeBoxOptions } from '../../schema/typebox/to-typebox.js'

const names = new WeakMap<Shape, string>()
const definitions = new WeakMap<Shape, TSchema>()
let nameCount = 0

function keywords({ kind, rules = [] }: Shape): Keywords[] {
  if (kind === 'bigint') return []
  return [...(kind === 'integer' ? [safeIntegers] : []), ...rules.map((rule) => rule.keywords)]
}

function nameOf(shape: Shape): string {
  if (!names.has(shape)) names.set(shape, `t${++nameCount}`)
  return names.get(shape)!
}

const target: TypeBoxOptions = {
  terse: true,
  keywords,
  reference: (shape) => Type.Ref(`#/$defs/${nameOf(shape)}`),
}

function define(shape: Shape): TSchema {
  if (!definitions.has(shape)) definitions.set(shape, definitionOf(shape, target))
  return definitions.get(shape)!
}

/** The TypeBox schema of a route's part. Its validator enforces this, and what JSON Schema cannot say. */
export function validationSchema(root: Shape): TSchema {
  const named = reachable(root).filter(({ identity }) => identity)
  if (named.length === 0) return define(root)
  return { ...define(root), $defs: Object.fromEntries(named.map((shape) => [nameOf(shape), define(shape)])) }
}
