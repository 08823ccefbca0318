import { type TemplateLiteralType, type Type, TypeFlags } from 'typescript/sync'
import type { TypeNode } from '../../manifest/type-node.js'
import { isBuiltIn } from '../checker/known-types.js'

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

export const numberPattern = '-?\\d+(?:\\.\\d+)?(?:[eE][+-]?\\d+)?'

/** A type that has no parts to read, or undefined. */
export function readScalar(type: Type): TypeNode | undefined {
  const intrinsic = intrinsics.find(([flags]) => type.flags & flags)
  if (intrinsic) return intrinsic[1]
  if (type.isLiteralType()) {
    return typeof type.value === 'bigint' ? { kind: 'bigint' } : { kind: 'enum', values: [type.value] }
  }
  if (type.isTemplateLiteralType()) return { kind: 'string', pattern: templatePattern(type) }
  if (type.isStringMappingType()) {
    const pattern = casePatterns[type.getSymbol()?.name ?? '']
    return { kind: 'string', ...(pattern && { pattern }) }
  }
  if (!type.isObjectType()) return undefined
  const symbol = type.getSymbol()
  if (symbol?.name === 'Date' && isBuiltIn(symbol)) return { kind: 'date' }
  if (symbol?.name === 'File' && isBuiltIn(symbol)) return { kind: 'file' }
  return undefined
}

const casePatterns: Record<string, string> = {
  Uppercase: '^\\P{Ll}*$',
  Lowercase: '^\\P{Lu}*$',
  Capitalize: '^(?!\\p{Ll})',
  Uncapitalize: '^(?!\\p{Lu})',
}

export function templatePattern(type: TemplateLiteralType): string {
  const holes = type.getTypes()
  const texts = type.texts.map((text) => text.replace(/[\\^$.*+?()[\]{}|/]/g, '\\$&'))
  const parts = holes.map((hole, index) => {
    const next = texts[index + 1]!
    if (hole.flags & (TypeFlags.Number | TypeFlags.Intersection)) return numberPattern + next
    if (hole.flags & TypeFlags.BigInt) return `-?\\d+${next}`
    // As in the checker, a hole ends at the first occurrence of the next text. That keeps matching linear.
    if (index === holes.length - 1) return `[\\s\\S]*${next}`
    return next === '' ? '[\\s\\S]' : `(?:(?!${next})[\\s\\S])*${next}`
  })
  return `^${texts[0]}${parts.join('')}$`
}
