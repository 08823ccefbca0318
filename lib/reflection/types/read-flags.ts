import { type EnumDeclaration, type Expression, SyntaxKind } from 'typescript/ast'
import * as is from 'typescript/ast/is'
import { type LiteralType, TypeFlags } from 'typescript/sync'
import type { TypeNode } from '../../manifest/type-node.js'
import type { Reflector } from '../checker/reflector.js'
import { unwrap } from '../checker/syntax.js'
import { unionMembers } from '../checker/type-parts.js'
import { readEnumLabel } from './read-labels.js'

/**
 * Takes each enum of flags, such as `enum Access { Read = 1 << 0, Write = 1 << 1 }`, out of a union's literals.
 * It only counts with all its members: `Access.Read` alone is just that number.
 */
export function readFlags(
  reflector: Reflector,
  literals: LiteralType[],
): { nodes: TypeNode[]; others: LiteralType[] } {
  const nodes: TypeNode[] = []
  const taken = new Set<LiteralType>()
  for (const [declaration, members] of groupByEnum(literals)) {
    const values = members.map(({ value }) => value as number)
    if (!isWrittenAsFlags(declaration) && !isPublishedAsFlags(declaration, values)) continue
    const memberCount = unionMembers(reflector.typeAt(declaration.name)).length
    if (members.length < memberCount || !values.every(Number.isSafeInteger)) continue
    nodes.push({
      kind: 'enum',
      values,
      labels: members.flatMap((member) => readEnumLabel(member) ?? []),
      flags: true,
    })
    for (const member of members) taken.add(member)
  }
  return { nodes, others: literals.filter((literal) => !taken.has(literal)) }
}

function groupByEnum(literals: LiteralType[]): Map<EnumDeclaration, LiteralType[]> {
  const groups = new Map<EnumDeclaration, LiteralType[]>()
  for (const literal of literals) {
    const declaration = numericEnumOf(literal)
    if (!declaration) continue
    if (!groups.has(declaration)) groups.set(declaration, [])
    groups.get(declaration)!.push(literal)
  }
  return groups
}

function numericEnumOf(literal: LiteralType): EnumDeclaration | undefined {
  if (!(literal.flags & TypeFlags.EnumLiteral) || typeof literal.value !== 'number') return undefined
  const declaration = literal.getSymbol()?.valueDeclaration?.resolve()
  if (!declaration) return undefined
  // In an enum with one member, that member's type has the symbol of the enum.
  if (is.isEnumDeclaration(declaration)) return declaration
  return is.isEnumDeclaration(declaration.parent) ? declaration.parent : undefined
}

function isWrittenAsFlags({ members }: EnumDeclaration): boolean {
  return members.some(({ initializer }) => initializer && combinesBits(initializer))
}

function combinesBits(expression: Expression): boolean {
  const node = unwrap(expression)
  if (!is.isBinaryExpression(node)) return false
  const { kind } = node.operatorToken
  return kind === SyntaxKind.LessThanLessThanToken || kind === SyntaxKind.BarToken
}

/** A declaration file has only the numbers. There, `MessageFlags` is known by its name and by its single bits. */
function isPublishedAsFlags(declaration: EnumDeclaration, values: number[]): boolean {
  const name = declaration.name.text
  // `IntentBits` has the lowest bit, and `SampleBits { Eight = 8, Sixteen = 16 }` has not.
  const isNamedAsFlags = name.endsWith('Flags') || (name.endsWith('Bits') && values.includes(1))
  if (!isNamedAsFlags) return false
  if (!declaration.getSourceFile().isDeclarationFile) return false
  const isBit = (value: number): boolean => value > 0 && Number.isInteger(Math.log2(value))
  const bits = values.filter(isBit)
  const others = values.filter((value) => value !== 0 && !isBit(value))
  // The values 1, 2, 3, 4 only count their members.
  const isCounting = others.length > 0 && Math.max(...values) <= values.length
  return bits.length > others.length && !isCounting
}
