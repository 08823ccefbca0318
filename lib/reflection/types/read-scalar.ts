import { type LiteralType, type Type, TypeFlags } from 'typescript/sync'
import type { TypeNode } from '../../manifest/type-node.js'
import { isBuiltIn, isIntBrand } from '../checker/known-types.js'
import { enumMember, labelOf } from './read-labels.js'
import { allOf, casePattern, templatePattern } from './text-patterns.js'

const intrinsics: [TypeFlags, TypeNode][] = [
  [TypeFlags.String, { kind: 'string' }],
  [TypeFlags.Number, { kind: 'number' }],
  [TypeFlags.Boolean, { kind: 'boolean' }],
  [TypeFlags.BigInt, { kind: 'bigint' }],
  [TypeFlags.Null, { kind: 'null' }],
  [TypeFlags.Any | TypeFlags.Unknown, { kind: 'unknown' }],
  [TypeFlags.Never | TypeFlags.Undefined | TypeFlags.Void, { kind: 'never' }],
  [TypeFlags.NonPrimitive, { kind: 'object', fields: [], rest: { kind: 'unknown' } }],
]

/** A type that has no parts to read, or undefined. */
export function readScalar(type: Type): TypeNode | undefined {
  const intrinsic = intrinsics.find(([flags]) => type.flags & flags)
  if (intrinsic) return intrinsic[1]
  if (type.isLiteralType()) return readLiteral(type)
  if (type.isTemplateLiteralType()) return { kind: 'string', pattern: templatePattern(type) }
  if (type.isStringMappingType()) {
    const pattern = allOf([
      casePattern(type.getSymbol()?.name ?? ''),
      patternOf(readScalar(type.getTarget())),
    ])
    return { kind: 'string', ...(pattern && { pattern }) }
  }
  if (!type.isObjectType()) return undefined
  const symbol = type.getSymbol()
  if (symbol?.name === 'Date' && isBuiltIn(symbol)) return { kind: 'date' }
  if (symbol?.name === 'File' && isBuiltIn(symbol)) return { kind: 'file' }
  return undefined
}

function readLiteral(type: LiteralType): TypeNode {
  const { value } = type
  if (typeof value === 'bigint') return readBigint(value)
  const label = type.flags & TypeFlags.EnumLiteral ? labelOf(type, enumMember(type)) : undefined
  return { kind: 'enum', values: [value], ...(label && { labels: [label] }) }
}

function readBigint(value: bigint): TypeNode {
  const tags = ['minimum', 'maximum'].map((bound): [string, string] => [bound, String(value)])
  if (Number.isSafeInteger(Number(value))) return { kind: 'bigint', loans: [{ doc: { tags } }] }
  const problem = `the literal ${value}n is too large to be a rule, so any bigint is accepted.`
  const fix = 'Write `bigint`, and compare in the action.'
  return { kind: 'bigint', doubts: [{ code: 'INEXACT_TYPE', only: 'input', problem, fix }] }
}

/** `int`, and an app's own branded values. `object` is no value: it only rules primitives out. */
export function readBranded(type: Type): TypeNode | undefined {
  if (!type.isIntersectionType()) return undefined
  const parts = type.getTypes()
  const values = parts.flatMap((part) =>
    part.flags & TypeFlags.NonPrimitive ? [] : (readScalar(part) ?? []),
  )
  const [value] = values
  if (value?.kind === 'number')
    return parts.some((part) => part.isObjectType() && isIntBrand(part)) ? { kind: 'integer' } : value
  if (value?.kind !== 'string') return value
  const pattern = allOf(values.map(patternOf))
  return { kind: 'string', ...(pattern && { pattern }) }
}

const patternOf = (node: TypeNode | undefined): string | undefined =>
  node?.kind === 'string' ? node.pattern : undefined
