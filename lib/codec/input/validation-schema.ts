import { type TSchema, Type } from '@sinclair/typebox'
import { containsTest, reachable } from '../../schema/shape/reachable.js'
import type { Shape } from '../../schema/shape/shape.js'
import { type Keywords, safeIntegers } from '../../schema/typebox/rule-keywords.js'
import { definitionOf, type TypeBoxOptions } from '../../schema/typebox/to-typebox.js'

/**
 * The schema that a route's `schema` option shows to hooks and other plugins, with its named shapes under `$defs`.
 * Nothing compiles it: the generated check enforces the same, and also what JSON Schema cannot say.
 */
export function validationSchema(root: Shape): TSchema {
  const schema = schemaOf(root)
  if (!hasNamedPart(root)) return schema
  // Each of many routes may lead to all of the app's types, and few apps ever look.
  let definitions: Definitions | undefined
  return {
    ...schema,
    get $defs(): Definitions {
      definitions ??= definitionsOf(root)
      return definitions
    },
    set $defs(value: Definitions) {
      definitions = value
    },
  }
}

type Definitions = Record<string, TSchema>

const hasNamedPart = containsTest(({ identity }) => identity !== undefined)

function definitionsOf(root: Shape): Definitions {
  const named = reachable(root).filter(({ identity }) => identity)
  return Object.fromEntries(named.map((shape) => [definitionName(shape), schemaOf(shape)]))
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
