import { SyntaxKind } from 'typescript/ast'
import * as is from 'typescript/ast/is'
import { type Symbol, type Type, TypeFlags } from 'typescript/sync'
import { hasSymbolOrPrivateName } from '../checker/declarations.js'
import { isFromPackage } from '../checker/known-types.js'
import { hasModifier } from '../checker/syntax.js'

const brandName = /^_+\w*(?:brand|opaque|nominal|flavou?r|phantom)_*$/i

/**
 * A member that only tells types apart, and that no value has, such as `__brand: 'UserId'`. Given the member's
 * `type`, it also knows that `_brand: string` is data, and that `_id: unique symbol` is not.
 */
export function isBrand(member: Symbol, type?: Type): boolean {
  if (hasSymbolOrPrivateName(member)) return true
  if (!type) return brandName.test(member.name)
  if (!member.name.startsWith('_')) return false
  const holdsData = type.getNonNullableType().flags & (TypeFlags.String | TypeFlags.Number | TypeFlags.Union)
  if (type.flags & TypeFlags.UniqueESSymbol) return true
  return brandName.test(member.name) && !holdsData
}

/** `T & { readonly __tag: 'checked' }` is a common brand too, but a value may really have such a tag. */
export function mayBeBrand({ name, declarations }: Symbol): boolean {
  if (!/^__(?:tag|type|kind)_*$/i.test(name)) return false
  const member = declarations[0]?.resolve()
  if (!member || !is.isPropertySignatureDeclaration(member)) return false
  const literal = member.parent
  const standsAlone = is.isTypeLiteralNode(literal) && literal.members.length === 1
  if (!standsAlone || !is.isIntersectionTypeNode(literal.parent)) return false
  // As in `type Tagged<T, Tag> = T & { __tag: Tag }`.
  const namesAnotherType = member.type !== undefined && is.isTypeReferenceNode(member.type)
  return namesAnotherType || hasModifier(member, SyntaxKind.ReadonlyKeyword)
}

/** A library's own note on a value, such as Mongoose's `__v`, which its types promise more often than it is there. */
export function isBookkeeping(symbol: Symbol): boolean {
  if (!/^__[a-z]$/.test(symbol.name)) return false
  return symbol.declarations.length === 0 || isFromPackage(symbol)
}
