import type { ClassLikeDeclaration, Expression, Node } from 'typescript/ast'
import * as is from 'typescript/ast/is'
import { CheckFlags, type Symbol, SymbolFlags, type Type, TypeFlags } from 'typescript/sync'
import type { FieldNode } from '../../manifest/type-node.js'
import { ancestry, isClass, type Owner } from '../checker/class-chain.js'
import { declarationsOf, declarationUnlessBuiltIn, hasSymbolOrPrivateName } from '../checker/declarations.js'
import { mergeDocs } from '../checker/docblock.js'
import { typesOfSymbols } from '../checker/kept-answers.js'
import { isBuiltIn } from '../checker/known-types.js'
import type { Reflector } from '../checker/reflector.js'
import { isFunction, isHidden, unwrap } from '../checker/syntax.js'
import { isWithheldByClass } from '../decorators/field-meanings.js'
import { isBrand } from './brands.js'
import { withMemberErrors } from './broken/with-compile-errors.js'
import { readColumn } from './columns/read-column.js'
import { isOrmWrapper } from './entities/read-orm-type.js'
import { isLazyRelation, meaningsOfField, withOrmMeanings } from './entities/with-orm-meanings.js'
import { readField } from './read-field.js'
import type { WrittenType } from './written-type.js'
import { docOf, mayHaveAttributes, ownerOf } from './written/declared-rules.js'

export { readDeclaredType } from './read-field.js'

/** The object type whose fields are being read. */
export interface ContainingType {
  type: Type
  written: WrittenType | undefined
  /** The classes that its values are instances of. There are none for an interface, or for `Partial<User>`. */
  classes: ClassLikeDeclaration[]
  /** The properties to read, where those of the type hold an ORM's own members. */
  properties?: readonly Symbol[]
}

/** A property of an object type. */
export interface ObjectMember {
  symbol: Symbol
  /** A built-in member has none here, and neither has a key of `Record<'a' | 'b', T>`. */
  declaration?: Node
  /** The class or interface that declares it: `User` for `email` in `Partial<User>`. */
  owner?: Owner
}

/** The data of an object type: its public properties, without methods. */
export function readFields(reflector: Reflector, container: ContainingType): FieldNode[] {
  const allMembers = (container.properties ?? container.type.getProperties()).map(memberOf)
  const dataMembers = allMembers.filter((member) => mayBeField(reflector, container, member))
  if (dataMembers.length === 0) return []
  const members = inFieldOrder(reflector, dataMembers)
  const types = typesOfSymbols(
    reflector,
    members.map(({ symbol }) => symbol),
  )
  const fields = members.flatMap(
    (member, index) => readMember(reflector, container, member, types[index]!) ?? [],
  )
  return withMarksOfClasses(reflector, container, allMembers, fields)
}

/** `@Exclude()` on a class also hides the fields that it inherits, in a copy such as `{ ...admin }` too. */
function withMarksOfClasses(
  reflector: Reflector,
  { classes }: ContainingType,
  members: ObjectMember[],
  fields: FieldNode[],
): FieldNode[] {
  const owners = new Set([
    ...classes,
    ...members.flatMap(({ owner }) => (owner && isClass(owner) ? [owner] : [])),
  ])
  if (owners.size <= 1) return fields
  const ownerByName = new Map(members.map(({ symbol, owner }) => [symbol.name, owner]))
  return fields.map((field) => {
    const owner = ownerByName.get(field.name)
    const inheritsField = (node: ClassLikeDeclaration): boolean =>
      node !== owner && owner !== undefined && ancestry(reflector, node).chain.includes(owner)
    const isWithheld = [...owners].some(
      (node) => inheritsField(node) && isWithheldByClass(reflector, node, field.name),
    )
    return isWithheld ? withAccessTag(field, 'writeOnly') : field
  })
}

function withAccessTag(field: FieldNode, tag: 'readOnly' | 'writeOnly'): FieldNode {
  return { ...field, doc: mergeDocs([field.doc, { tags: [[tag, '']] }]) }
}

/** Whether a member is a getter or a setter of a class. One of an interface is a plain property. */
export function isAccessor(member: ObjectMember): boolean {
  const declaration = classDeclarationOf(member)
  if (!declaration) return false
  return is.isGetAccessorDeclaration(declaration) || is.isSetAccessorDeclaration(declaration)
}

/** Whether a mapped type, such as `Partial<User>`, has made this property. */
export function isMapped({ checkFlags }: Symbol): boolean {
  return Boolean(checkFlags & CheckFlags.Mapped)
}

function memberOf(symbol: Symbol): ObjectMember {
  const declaration = declarationUnlessBuiltIn(symbol)
  return { symbol, declaration, owner: declaration && ownerOf(declaration) }
}

/** A member's declaration, if that is in a class. */
function classDeclarationOf({ declaration, owner }: ObjectMember): Node | undefined {
  return owner && isClass(owner) ? declaration : undefined
}

function readMember(
  reflector: Reflector,
  container: ContainingType,
  member: ObjectMember,
  type: Type,
): FieldNode | undefined {
  const { symbol } = member
  if (isBrand(symbol, type)) return undefined
  if (isForbidden(member, type))
    return {
      name: symbol.name,
      type: withMemberErrors(reflector, { kind: 'never' }, type, symbol),
      optional: true,
    }
  const meanings = isBuiltIn(symbol) ? [] : meaningsOfField(reflector, declarationsOf(symbol))
  if (isLazyRelation(meanings, type)) return undefined
  const field = {
    ...readField(reflector, container, member, type),
    ...readColumn(reflector, container.type, symbol),
  }
  if (field.type.kind === 'never') return undefined
  const stored = withOrmMeanings(field, meanings)
  return isOrmWrapper(reflector, type) ? withAccessTag(stored, 'readOnly') : stored
}

/** `card?: never` is how a union says that this member must come without a card. */
function isForbidden({ symbol, declaration }: ObjectMember, type: Type): boolean {
  // The checker adds such fields by itself to the types of object literals that it joins in a union.
  const isInferred = declaration && is.isObjectLiteralExpression(declaration.parent)
  if (isInferred) return false
  // A required one has no value either, as `id` in `{ id: string } & { id: number }`.
  if (type.flags & TypeFlags.Never) return true
  return Boolean(symbol.flags & SymbolFlags.Optional && type.flags & TypeFlags.Undefined)
}

function mayBeField(reflector: Reflector, container: ContainingType, member: ObjectMember): boolean {
  if (hasSymbolOrPrivateName(member.symbol)) return false
  return isAccessor(member) ? mayBeSentGetter(reflector, container, member) : isData(member)
}

/** A class's getter is only sent if it is marked as read-only. In a mapped type it is a plain property. */
function mayBeSentGetter(
  reflector: Reflector,
  { type, classes }: ContainingType,
  member: ObjectMember,
): boolean {
  const declaration = member.declaration!
  if (isHidden(declaration)) return false
  if (isMapped(member.symbol) && classes.length === 0) return true
  if (docOf(reflector, declaration)?.tags?.some(([name]) => name === 'readOnly')) return true
  if (!mayHaveAttributes(reflector, declaration)) return false
  // A compiled class that has `toJSON` is sent as that, whatever attributes its getters may have.
  const isSentAsJson = declaration.getSourceFile().isDeclarationFile && type.getProperty('toJSON')
  return !isSentAsJson
}

/** False for methods, for fields that hold a function, and for private and protected fields. */
function isData(member: ObjectMember): boolean {
  const { symbol, declaration } = member
  if (symbol.name === '__model' || symbol.name === 'toJSON') return false
  if (!declaration) return !(symbol.flags & SymbolFlags.Method)
  if (is.isMethodSignatureDeclaration(declaration)) return false
  if (!classDeclarationOf(member)) return true
  if (isFunction(declaration) || isHidden(declaration)) return false
  const { initializer } = declaration as { initializer?: Expression }
  return !initializer || !isFunction(unwrap(initializer))
}

/** As a constructor sets them: a base class's fields first. The checker lists them last. */
function inFieldOrder(reflector: Reflector, members: ObjectMember[]): ObjectMember[] {
  if (!members.every(({ owner }) => owner)) return members
  const owners = [...new Set(members.map(({ owner }) => owner!))]
  const basesFirst = [...new Set(owners.flatMap((owner) => ancestry(reflector, owner).chain.toReversed()))]
  return members.toSorted((a, b) => {
    const byOwner = basesFirst.indexOf(a.owner!) - basesFirst.indexOf(b.owner!)
    if (byOwner !== 0) return byOwner
    return a.declaration!.pos - b.declaration!.pos
  })
}
