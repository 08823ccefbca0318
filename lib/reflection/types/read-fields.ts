import type { Expression, Node } from 'typescript/ast'
import * as is from 'typescript/ast/is'
import { CheckFlags, type Symbol, SymbolFlags, type Type, TypeFlags } from 'typescript/sync'
import type { FieldNode } from '../../manifest/type-node.js'
import { ancestry, isClass, type Owner } from '../checker/class-chain.js'
import { isBuiltIn } from '../checker/known-types.js'
import type { Reflector } from '../checker/reflector.js'
import { isFunction, isHidden, unwrap } from '../checker/syntax.js'
import { isBrand } from './brands.js'
import { readColumn } from './columns/read-column.js'
import { readField } from './read-field.js'
import type { WrittenType } from './written-type.js'
import { docOf, mayHaveAttributes, ownerOf } from './written/declared-rules.js'

export { readDeclaredType } from './read-field.js'

/** The object type whose fields are being read. */
export interface ContainingType {
  type: Type
  written: WrittenType | undefined
  /** The classes that its values are instances of. */
  classes: Owner[]
}

export interface ObjectMember {
  symbol: Symbol
  declaration?: Node
  owner?: Owner
}

/** The data of an object type: its public properties, without methods. */
export function readFields(reflector: Reflector, holder: ContainingType): FieldNode[] {
  const all = holder.type.getProperties().map(memberOf)
  const members = inFieldOrder(
    reflector,
    all.filter((member) => (isAccessor(member) ? maySend(reflector, holder, member) : isData(member))),
  )
  if (members.length === 0) return []
  const types = reflector.checker.getTypeOfSymbol(members.map(({ symbol }) => symbol))
  return members.flatMap((member, index): FieldNode[] => {
    const type = types[index]!
    if (member.symbol.name.startsWith('_') && isBrand(member.symbol, type)) return []
    if (isForbidden(member, type))
      return [{ name: member.symbol.name, type: { kind: 'never' }, optional: true }]
    const field = {
      ...readField(reflector, holder, member, type),
      ...readColumn(reflector, holder.type, member.symbol),
    }
    return field.type.kind !== 'never' ? [field] : []
  })
}

/** `card?: never` is how a union says that this member must come without a card. */
function isForbidden({ symbol, declaration }: ObjectMember, type: Type): boolean {
  const isInferred = declaration && is.isObjectLiteralExpression(declaration.parent)
  return Boolean(symbol.flags & SymbolFlags.Optional && type.flags & TypeFlags.Undefined) && !isInferred
}

function memberOf(symbol: Symbol): ObjectMember {
  const declaration = isBuiltIn(symbol) ? undefined : symbol.declarations[0]?.resolve()
  return { symbol, declaration, owner: declaration && ownerOf(declaration) }
}

export function isAccessor({ declaration, owner }: ObjectMember): boolean {
  if (!declaration || !owner || !isClass(owner)) return false
  return is.isGetAccessorDeclaration(declaration) || is.isSetAccessorDeclaration(declaration)
}

export const isMapped = ({ checkFlags }: Symbol): boolean => Boolean(checkFlags & CheckFlags.Mapped)

/** A class's getter is private unless it is marked. In a mapped type it is a plain property. */
function maySend(
  reflector: Reflector,
  { type, classes }: ContainingType,
  { symbol, declaration }: ObjectMember,
): boolean {
  if (isHidden(declaration!) || /^__[@#]/.test(symbol.escapedName as string)) return false
  if (isMapped(symbol) && classes.length === 0) return true
  const isTagged = docOf(reflector, declaration!)?.tags?.some(([name]) => name === 'readOnly')
  const isOpaque = declaration!.getSourceFile().isDeclarationFile && type.getProperty('toJSON')
  return isTagged || (mayHaveAttributes(reflector, declaration!) && !isOpaque)
}

function isData({ symbol, declaration, owner }: ObjectMember): boolean {
  if (/^__[@#]/.test(symbol.escapedName as string) || ['__model', 'toJSON'].includes(symbol.name))
    return false
  if (symbol.flags & SymbolFlags.Method && !declaration) return false
  if (declaration && is.isMethodSignatureDeclaration(declaration)) return false
  if (!declaration || !owner || !isClass(owner)) return true
  const { initializer } = declaration as { initializer?: Expression }
  return (
    !isFunction(declaration) && !isHidden(declaration) && !(initializer && isFunction(unwrap(initializer)))
  )
}

/** As a constructor sets them: a parent's fields first. The checker lists them last. */
function inFieldOrder(reflector: Reflector, members: ObjectMember[]): ObjectMember[] {
  if (!members.every(({ owner }) => owner)) return members
  const owners = [...new Set(members.map(({ owner }) => owner!))]
  const ordered = [...new Set(owners.flatMap((owner) => ancestry(reflector, owner).chain.toReversed()))]
  return members.toSorted(
    (a, b) =>
      ordered.indexOf(a.owner!) - ordered.indexOf(b.owner!) || a.declaration!.pos - b.declaration!.pos,
  )
}
