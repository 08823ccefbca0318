import { type LiteralType, type StringMappingType, type Type, TypeFlags } from 'typescript/sync'
import type { TypeNode } from '../../manifest/type-node.js'
import { isBuiltInNamed, isIntBrand } from '../checker/known-types.js'
import { readEnumLabel } from './read-labels.js'
import { allOf, casePattern, templatePattern } from './text-patterns.js'

/** The types that a keyword names. `NonPrimitive` is the checker's word for `object`. */
const intrinsics: { flags: TypeFlags; node: TypeNode }[] = [
  { flags: TypeFlags.String, node: { kind: 'string' } },
  { flags: TypeFlags.Number, node: { kind: 'number' } },
  { flags: TypeFlags.Boolean, node: { kind: 'boolean' } },
  { flags: TypeFlags.BigInt, node: { kind: 'bigint' } },
  { flags: TypeFlags.Null, node: { kind: 'null' } },
  { flags: TypeFlags.Any | TypeFlags.Unknown, node: { kind: 'unknown' } },
  { flags: TypeFlags.Never | TypeFlags.Undefined | TypeFlags.Void, node: { kind: 'never' } },
  { flags: TypeFlags.NonPrimitive, node: { kind: 'object', fields: [], rest: { kind: 'unknown' } } },
]

/** A type that has no parts to read, with or without a brand. Nothing, for any other type. */
export function readScalarOrBranded(type: Type): TypeNode | undefined {
  return readScalar(type) ?? readBranded(type)
}

/** A type that has no parts to read, such as `string`, `'draft'` or `Date`. Nothing, for any other type. */
export function readScalar(type: Type): TypeNode | undefined {
  const intrinsic = intrinsics.find(({ flags }) => type.flags & flags)
  if (intrinsic) return intrinsic.node
  if (type.isLiteralType()) return readLiteral(type)
  if (type.isTemplateLiteralType()) return stringNode(templatePattern(type))
  if (type.isStringMappingType()) return readStringMapping(type)
  if (!type.isObjectType()) return undefined
  const symbol = type.getSymbol()
  if (isBuiltInNamed(symbol, 'Date')) return { kind: 'date' }
  if (isBuiltInNamed(symbol, 'File')) return { kind: 'file' }
  return undefined
}

/** A scalar in an intersection: this package's `int`, or an app's `string & { __brand: 'UserId' }`. */
export function readBranded(type: Type): TypeNode | undefined {
  if (!type.isIntersectionType()) return undefined
  // The `object` of `object & { … }` is no scalar: it only rules primitives out.
  const parts = type.getTypes().filter(({ flags }) => !(flags & TypeFlags.NonPrimitive))
  const scalars = parts.flatMap((part) => readScalar(part) ?? [])
  const [first] = scalars
  if (first?.kind === 'string') return stringNode(allOf(scalars.map(patternOf)))
  if (first?.kind !== 'number') return first
  const isInt = parts.some((part) => part.isObjectType() && isIntBrand(part))
  return isInt ? { kind: 'integer' } : first
}

function readLiteral(type: LiteralType): TypeNode {
  const { value } = type
  if (typeof value === 'bigint') return readBigintLiteral(value)
  const node: TypeNode = { kind: 'enum', values: [value] }
  const label = type.flags & TypeFlags.EnumLiteral ? readEnumLabel(type) : undefined
  if (label) node.labels = [label]
  return node
}

/** An enum cannot list a bigint, so `5n` is a bigint with a minimum and a maximum of 5. */
function readBigintLiteral(value: bigint): TypeNode {
  const tags = ['minimum', 'maximum'].map((bound): [string, string] => [bound, String(value)])
  if (Number.isSafeInteger(Number(value))) return { kind: 'bigint', loans: [{ doc: { tags } }] }
  const problem = `the literal ${value}n is too large to be a rule, so any bigint is accepted.`
  const fix = 'Write `bigint`, and compare in the action.'
  return { kind: 'bigint', doubts: [{ code: 'INEXACT_TYPE', only: 'input', problem, fix }] }
}

/** `Uppercase<string>` and its like. */
function readStringMapping(type: StringMappingType): TypeNode {
  const ownPattern = casePattern(type.getSymbol()?.name ?? '')
  const argumentPattern = patternOf(readScalar(type.getTarget()))
  return stringNode(allOf([ownPattern, argumentPattern]))
}

function stringNode(pattern: string | undefined): TypeNode {
  return pattern ? { kind: 'string', pattern } : { kind: 'string' }
}

function patternOf(node: TypeNode | undefined): string | undefined {
  return node?.kind === 'string' ? node.pattern : undefined
}
