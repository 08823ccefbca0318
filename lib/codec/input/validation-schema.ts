import { type TSchema, Type } from '@sinclair/typebox'
import { reachable } from '../../schema/shape/reachable.js'
import type { Shape, UnionShape } from '../../schema/shape/shape.js'
import { discriminatorOf, jsonTypes, leaves } from '../../schema/shape/union.js'
import { passes } from '../../schema/typebox/compile-schema.js'
import { type Keywords, safeIntegers } from '../../schema/typebox/rule-keywords.js'
import { definitionOf, type Target, toTypeBox } from '../../schema/typebox/to-typebox.js'
import { chooseMember } from './explain.js'
import { leafProblems } from './leaf-problems.js'

const names = new WeakMap<Shape, string>()
const definitions = new WeakMap<Shape, TSchema>()
let nameCount = 0

/** The commonest rule. Text that begins with a visible ASCII character needs no regex. */
const notBlank = passes((text) => {
  if (typeof text !== 'string') return true
  const first = text.charCodeAt(0)
  return (first > 0x20 && first < 0x7f) || /\S/.test(text)
})

function keywords(shape: Shape): Keywords[] {
  const { kind, rules = [] } = shape
  const exact = kind === 'bigint' ? [] : rules.filter((rule) => rule.exact)
  // Not every valid date-time fits a `Date`.
  const needsTest = exact.length < rules.length || kind === 'date'
  return [
    ...(kind === 'integer' ? [safeIntegers] : []),
    ...exact.map(({ keywords: own }) => (own.pattern === '\\S' && own.minLength === 1 ? notBlank : own)),
    ...(needsTest ? [passes((value) => value === null || leafProblems(shape, value).length === 0)] : []),
  ]
}

/** Under `anyOf`, Ajv reads a value once for each member, which takes exponential time in a recursive type. */
function union(shape: UnionShape): TSchema | undefined {
  const members = leaves(shape)
  const nested = members.flatMap(jsonTypes).filter((type) => type === 'object' || type === 'array')
  if (new Set(nested).size === nested.length) return undefined
  const discriminator = discriminatorOf(members)
  if (!discriminator) return Type.Unsafe(passes((value) => chooseMember(shape, value) !== undefined))
  const { name } = discriminator
  const branches = members.map((member) => {
    const values = [...discriminator.members].flatMap(([value, each]) => (each === member ? [value] : []))
    // oxlint-disable-next-line no-thenable -- a keyword of JSON Schema
    return { if: { properties: { [name]: { enum: values } } }, then: toTypeBox(member, target) }
  })
  const tag = { enum: [...discriminator.members.keys()] }
  return Type.Unsafe({ type: 'object', required: [name], properties: { [name]: tag }, allOf: branches })
}

function nameOf(shape: Shape): string {
  if (!names.has(shape)) names.set(shape, `t${++nameCount}`)
  return names.get(shape)!
}

const target: Target = {
  terse: true,
  keywords,
  structure(shape) {
    if (shape.kind === 'file') return Type.Unsafe(passes((value) => value instanceof Blob))
    return shape.kind === 'union' ? union(shape) : undefined
  },
  refer: (shape) => Type.Ref(`#/$defs/${nameOf(shape)}`),
}

function define(shape: Shape): TSchema {
  if (!definitions.has(shape)) definitions.set(shape, definitionOf(shape, target))
  return definitions.get(shape)!
}

/** The schema that Ajv enforces: the published one, and what JSON Schema cannot say. */
export function validationSchema(root: Shape): TSchema {
  const named = reachable(root).filter(({ identity }) => identity)
  if (named.length === 0) return define(root)
  return { ...define(root), $defs: Object.fromEntries(named.map((shape) => [nameOf(shape), define(shape)])) }
}
