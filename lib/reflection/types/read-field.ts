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
import { type Holder, isAccessor, isMapped, type Member } from './read-fields.js'
import { readType } from './read-type.js'
import { admitsUndefined } from './read-union.js'
import { writtenTypeArgument, type WrittenType, writtenTypeOf } from './written-type.js'
import { foreignDecorators } from './written/foreign-decorators.js'
import { docOf, loansOf } from './written/loans.js'
import { traceField } from './written/trace-field.js'
import { withDoubts } from './written/with-written-rules.js'
import { writeOnlyNamesake } from './written/write-only-names.js'

const canDeclare = [SyntaxKind.Parameter, SyntaxKind.PropertyDeclaration, SyntaxKind.PropertySignature]

export function readField(reflector: Reflector, holder: Holder, member: Member, type: Type): FieldNode {
  const { symbol, declaration, owner } = member
  const { hint, lenders, isReshaped, isLost } = traceField(reflector, holder.hint, symbol)
  const mayBeComputed = holder.hint && (!declaration || is.isObjectLiteralExpression(declaration.parent))
  const read =
    readSchemaEntry(reflector, symbol.name, type, declaration) ??
    (mayBeComputed ? readComputedEntry(reflector, holder.hint!, symbol.name, type) : undefined) ??
    readDeclaredType(reflector, type, declaration, hint)
  const field: FieldNode = {
    name: symbol.name,
    type: withDoubts(read, ...lenders.flatMap((lender) => foreignDecorators(reflector, lender))),
  }
  if (symbol.flags & SymbolFlags.Optional || admitsUndefined(type)) field.optional = true
  const loans = loansOf(reflector, [
    ...lenders,
    ...(isMixedIn(reflector, holder, owner) ? [declaration!] : []),
  ])
  if (loans.length > 0) field.loans = loans
  const source = declaration ?? lenders[0]
  if (source) field.at = reflector.at(source)
  const namesake = isLost && writeOnlyNamesake(reflector, symbol.name)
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
function isMixedIn(reflector: Reflector, { classes }: Holder, owner: Owner | undefined): boolean {
  if (!owner || classes.length !== 1 || owner === classes[0]) return false
  const { chain, mixed } = ancestry(reflector, classes[0]!)
  return !chain.includes(owner) || (mixed === true && is.isSourceFile(owner.parent))
}

/** A getter that `Pick` names is meant. One that `Omit` or `Partial` happens to keep may not be. */
function accessorRole(
  { type, hint, classes }: Holder,
  { symbol }: Member,
): Pick<FieldNode, 'getter' | 'copied'> {
  if (classes.length > 0 || !isMapped(symbol)) return { getter: true }
  const isPicked = type.getAliasSymbol()?.name === 'Pick' || writtenTypeArgument(hint, 'Pick')
  return isPicked ? {} : { copied: true }
}

function defaultOf(reflector: Reflector, { classes }: Holder, member: Member): FieldNode['default'] {
  const { symbol, declaration, owner } = member
  // `Partial<Dto>` holds only the keys that were sent.
  if (symbol.flags & SymbolFlags.Optional && (classes.length === 0 || isMadeOptional(member)))
    return undefined
  if (owner!.getSourceFile().isDeclarationFile) return 'probe'
  return readDefault(reflector, (declaration as { initializer?: Expression }).initializer)
}

function isMadeOptional({ symbol, declaration }: Member): boolean {
  const { postfixToken } = declaration as { postfixToken?: Node }
  return isMapped(symbol) && postfixToken?.kind !== SyntaxKind.QuestionToken
}

/** The type of a field or parameter, which must have been given one. */
export function readDeclaredType(
  reflector: Reflector,
  type: Type,
  declaration: Node | undefined,
  hint: WrittenType | undefined = writtenTypeOf(declaration),
): TypeNode {
  if (!declaration) return readType(reflector, type, hint)
  const isUntyped = canDeclare.includes(declaration.kind) && !writtenTypeOf(declaration)
  if (isUntyped && type.flags & TypeFlags.Any && !type.isErrorType())
    return { kind: 'problem', problem: 'implicitAny', text: 'any' }
  const isMethod = is.isMethodDeclaration(declaration)
  return withDoubts(
    readType(reflector, type, isMethod ? undefined : hint),
    ...foreignDecorators(reflector, declaration),
  )
}
