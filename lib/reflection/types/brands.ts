import { SyntaxKind } from 'typescript/ast'
import * as is from 'typescript/ast/is'
import { type Symbol, type Type, TypeFlags } from 'typescript/sync'
import { isFromPackage } from '../checker/known-types.js'
import { hasModifier } from '../checker/syntax.js'

const brandName = /^_+\w*(?:brand|opaque|nominal|flavou?r|phantom)_*$/i

/** A member that only tells types apart, and that no value has. A field such as `_brand: string` is data. */
export function isBrand({ name, escapedName }: Symbol, type?: Type): boolean {
  if (/^__[@#]/.test(escapedName as string)) return true
  if (!type) return brandName.test(name)
  const isData = type.getNonNullableType().flags & (TypeFlags.String | TypeFlags.Number | TypeFlags.Union)
  return (
    name.startsWith('_') &&
    (Boolean(type.flags & TypeFlags.UniqueESSymbol) || (brandName.test(name) && !isData))
  )
}

/** `T & { readonly __tag: 'checked' }` is a common brand too, but a value may really have such a tag. */
export function mayBeBrand({ name, declarations }: Symbol): boolean {
  const member = /^__(?:tag|type|kind)_*$/i.test(name) ? declarations[0]?.resolve() : undefined
  if (!member || !is.isPropertySignatureDeclaration(member) || !is.isTypeLiteralNode(member.parent))
    return false
  const isMarker =
    hasModifier(member, SyntaxKind.ReadonlyKeyword) || is.isTypeReferenceNode(member.type ?? member)
  return isMarker && member.parent.members.length === 1 && is.isIntersectionTypeNode(member.parent.parent)
}

/** A library's own note on a value, such as Mongoose's `__v`, which its types promise more often than it is there. */
export function isBookkeeping(symbol: Symbol): boolean {
  return /^__[a-z]$/.test(symbol.name) && (symbol.declarations.length === 0 || isFromPackage(symbol))
}
