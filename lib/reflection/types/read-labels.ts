import type { Node } from 'typescript/ast'
import * as is from 'typescript/ast/is'
import { type LiteralType, TypeFlags } from 'typescript/sync'
import type { EnumLabel } from '../../manifest/type-node.js'
import { readDoc } from '../checker/docblock.js'
import type { Reflector } from '../checker/reflector.js'
import { unwrap } from '../checker/syntax.js'
import { type WrittenType, queriedVariable } from './written-type.js'
import { nameOf } from './written/written-members.js'

/** The names of the members of an enum, or of an `as const` object that stands in for one, if each value has one. */
export function readLabels(
  reflector: Reflector,
  literals: LiteralType[],
  writtenType?: WrittenType,
): EnumLabel[] | undefined {
  const named = writtenType && namedConstants(reflector, writtenType)
  const labels = literals.map((literal) => {
    const isMember = literal.flags & TypeFlags.EnumLiteral
    return labelOf(literal, isMember ? enumMember(literal) : named?.get(String(literal.value)))
  })
  return labels.every((label) => label !== undefined) ? labels : undefined
}

/** The type of an enum with one member has the enum's symbol. */
export function enumMember(literal: LiteralType): Node | undefined {
  const declaration = literal.getSymbol()?.valueDeclaration?.resolve()
  return declaration && is.isEnumDeclaration(declaration) ? declaration.members[0] : declaration
}

export function labelOf({ value }: LiteralType, member: Node | undefined): EnumLabel | undefined {
  const name = member && nameOf(member)
  if (!name || (typeof value !== 'string' && typeof value !== 'number')) return undefined
  const description = readDoc(member)?.text
  return { value, name, ...(description && { description }) }
}

/** The properties of `Roles` in `(typeof Roles)[keyof typeof Roles]`, by their values. */
function namedConstants(reflector: Reflector, { node }: WrittenType): Map<string, Node> | undefined {
  const written = is.isIndexedAccessTypeNode(node) && queriedVariable(reflector, node.objectType)?.initializer
  const object = written && unwrap(written)
  if (!object || !is.isObjectLiteralExpression(object)) return undefined
  return new Map(
    object.properties.filter(is.isPropertyAssignment).flatMap((property) => {
      const value = unwrap(property.initializer)
      return is.isStringLiteral(value) || is.isNumericLiteral(value) ? [[value.text, property] as const] : []
    }),
  )
}
