import { type Expression, type Node, SyntaxKind } from 'typescript/ast'
import * as is from 'typescript/ast/is'
import { SymbolFlags, type Type, TypeFlags } from 'typescript/sync'
import type { FieldNode, TypeNode } from '../../manifest/type-node.js'
import { ancestry, isClass, type Owner } from '../checker/class-chain.js'
import { readDefault } from '../checker/read-default.js'
import type { Reflector } from '../checker/reflector.js'
import { registerValue } from '../checker/register-value.js'
import { isBookkeeping, mayBeBrand } from './brands.js'
import { readComputedEntry } from './libraries/read-computed-entry.js'
import { readSchemaEntry } from './libraries/read-schema-entry.js'
import { type ContainingType, isAccessor, isMapped, type ObjectMember } from './read-fields.js'
import { readType } from './read-type.js'
import { admitsUndefined } from './read-union.js'
import { writtenTypeArgument, type WrittenType, writtenTypeOf } from './written-type.js'
import { foreignDecoratorWarnings } from './written/foreign-decorators.js'
import { docOf, inheritedRulesOf } from './written/declared-rules.js'
import { traceField } from './written/trace-field.js'
import { withWarnings } from './written/with-written-rules.js'
import { findWriteOnlyField } from './written/find-write-only-field.js'

const canDeclare = [SyntaxKind.Parameter, SyntaxKind.PropertyDeclaration, SyntaxKind.PropertySignature]

export function readField(
  reflector: Reflector,
  holder: ContainingType,
  member: ObjectMember,
  type: Type,
): FieldNode {
  const { symbol, declaration, owner } = member
  const {
    written: writtenType,
    ruleSources,
    isReshaped,
    isUntraceable: isLost,
  } = traceField(reflector, holder.written, symbol)
  const mayBeComputed = holder.written && (!declaration || is.isObjectLiteralExpression(declaration.parent))
  const read =
    readSchemaEntry(reflector, symbol.name, type, declaration) ??
    (mayBeComputed ? readComputedEntry(reflector, holder.written!, symbol.name, type) : undefined) ??
    readDeclaredType(reflector, type, declaration, writtenType)
  const field: FieldNode = {
    name: symbol.name,
    type: withWarnings(
      read,
      ...ruleSources.flatMap((ruleSource) => foreignDecoratorWarnings(reflector, ruleSource)),
    ),
  }
  if (symbol.flags & SymbolFlags.Optional || admitsUndefined(type)) field.optional = true
  const loans = inheritedRulesOf(reflector, [
    ...ruleSources,
    ...(isMixedIn(reflector, holder, owner) ? [declaration!] : []),
  ])
  if (loans.length > 0) field.loans = loans
  const source = declaration ?? ruleSources[0]
  if (source) field.at = reflector.at(source)
  const namesake = isLost && findWriteOnlyField(reflector, symbol.name)
  if (namesake) field.namesake = namesake
  if (mayBeBrand(symbol) || isBookkeeping(symbol)) field.phantom = true
  if (!declaration) return field

  const doc = docOf(reflector, declaration)
  if (doc) field.doc = doc
  if (isReshaped) field.reshaped = true
  if (!owner || !isClass(owner)) return field

  field.owner = registerValue(reflector, owner)
  if (isAccessor(member))
    return { ...field, type: { ...field.type, lenient: true }, ...accessorRole(holder, member) }
  const initial = defaultOf(reflector, holder, member)
  return initial ? { ...field, default: initial } : field
}

/** A mixin's class may be no subclass at run time, and then lacks the attributes of the fields that it was given. */
function isMixedIn(reflector: Reflector, { classes }: ContainingType, owner: Owner | undefined): boolean {
  if (!owner || classes.length !== 1 || owner === classes[0]) return false
  const { chain, hasMixin: mixed } = ancestry(reflector, classes[0]!)
  return !chain.includes(owner) || (mixed === true && is.isSourceFile(owner.parent))
}

/** A getter that `Pick` names is meant. One that `Omit` or `Partial` happens to keep may not be. */
function accessorRole(
  { type, written: writtenType, classes }: ContainingType,
  { symbol }: ObjectMember,
): Pick<FieldNode, 'getter' | 'copied'> {
  if (classes.length > 0 || !isMapped(symbol)) return { getter: true }
  const isPicked = type.getAliasSymbol()?.name === 'Pick' || writtenTypeArgument(writtenType, 'Pick')
  return isPicked ? {} : { copied: true }
}

function defaultOf(
  reflector: Reflector,
  { classes }: ContainingType,
  member: ObjectMember,
): FieldNode['default'] {
  const { symbol, declaration, owner } = member
  // `Partial<Dto>` holds only the keys that were sent.
  if (symbol.flags & SymbolFlags.Optional && (classes.length === 0 || isMadeOptional(member)))
    return undefined
  if (owner!.getSourceFile().isDeclarationFile) return 'probe'
  return readDefault(reflector, (declaration as { initializer?: Expression }).initializer)
}

function isMadeOptional({ symbol, declaration }: ObjectMember): boolean {
  const { postfixToken } = declaration as { postfixToken?: Node }
  return isMapped(symbol) && postfixToken?.kind !== SyntaxKind.QuestionToken
}

/** The type of a field or parameter, which must have been given one. */
export function readDeclaredType(
  reflector: Reflector,
  type: Type,
  declaration: Node | undefined,
  writtenType: WrittenType | undefined = writtenTypeOf(declaration),
): TypeNode {
  if (!declaration) return readType(reflector, type, writtenType)
  const isUntyped = canDeclare.includes(declaration.kind) && !writtenTypeOf(declaration)
  if (isUntyped && type.flags & TypeFlags.Any && !type.isErrorType())
    return { kind: 'problem', problem: 'implicitAny', text: 'any' }
  const isMethod = is.isMethodDeclaration(declaration)
  return withWarnings(
    readType(reflector, type, isMethod ? undefined : writtenType),
    ...foreignDecoratorWarnings(reflector, declaration),
  )
}
