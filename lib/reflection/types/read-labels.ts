import type { Node } from 'typescript/ast'
import * as is from 'typescript/ast/is'
import { type LiteralType, TypeFlags } from 'typescript/sync'
import type { EnumLabel } from '../../manifest/type-node.js'
import { readDoc } from '../checker/docblock.js'
import type { Reflector } from '../checker/reflector.js'
import { nameOf, unwrap } from '../checker/syntax.js'
import { indexedConstant, type WrittenType } from './written-type.js'

/** The names of the members of an enum, or of an `as const` object that stands in for one, if each value has one. */
export function readLabels(
  reflector: Reflector,
  literals: LiteralType[],
  written?: WrittenType,
): EnumLabel[] | undefined {
  const constants = written && constantsByValue(reflector, written)
  const labels = literals.map((literal) => {
    if (literal.flags & TypeFlags.EnumLiteral) return readEnumLabel(literal)
    return labelOf(literal, constants?.get(String(literal.value)))
  })
  return labels.every((label) => label !== undefined) ? labels : undefined
}

/** `{ value: 'admin', name: 'Admin' }` for the type `Role.Admin`. */
export function readEnumLabel(literal: LiteralType): EnumLabel | undefined {
  const declaration = literal.getSymbol()?.valueDeclaration?.resolve()
  // In an enum with one member, that member's type has the symbol of the enum.
  if (declaration && is.isEnumDeclaration(declaration)) return labelOf(literal, declaration.members[0])
  return labelOf(literal, declaration)
}

function labelOf({ value }: LiteralType, member: Node | undefined): EnumLabel | undefined {
  if (typeof value !== 'string' && typeof value !== 'number') return undefined
  const name = member && nameOf(member)
  if (!name) return undefined
  const description = readDoc(member)?.text
  return description ? { value, name, description } : { value, name }
}

/** The properties of `Roles` in `(typeof Roles)[keyof typeof Roles]`, by their values. */
function constantsByValue(reflector: Reflector, { node }: WrittenType): Map<string, Node> | undefined {
  const object = indexedConstant(reflector, node)
  if (!object || !is.isObjectLiteralExpression(object)) return undefined
  const constants = new Map<string, Node>()
  for (const property of object.properties.filter(is.isPropertyAssignment)) {
    const value = unwrap(property.initializer)
    if (is.isStringLiteral(value) || is.isNumericLiteral(value)) constants.set(value.text, property)
  }
  return constants
}
