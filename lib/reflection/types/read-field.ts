import { type Expression, type Node, SyntaxKind } from 'typescript/ast'
import * as is from 'typescript/ast/is'
import { SymbolFlags, type Type, TypeFlags } from 'typescript/sync'
import type { DefaultNode, FieldNode, TypeNode } from '../../manifest/type-node.js'
import { holdsUnknown } from '../../manifest/parts-of-answers.js'
import { ancestry, isClass } from '../checker/class-chain.js'
import { isBuiltInNamed } from '../checker/known-types.js'
import { readDefault } from '../checker/read-default.js'
import type { Reflector } from '../checker/reflector.js'
import { registerValue } from '../checker/register-value.js'
import { isBookkeeping, mayBeBrand } from './brands.js'
import { withMemberErrors } from './broken/with-compile-errors.js'
import { holdsAny, withInferredAnyWarning } from './inferred-any.js'
import { readComputedEntry } from './libraries/read-computed-entry.js'
import { readSchemaEntry } from './libraries/read-schema-entry.js'
import { type ContainingType, isAccessor, isMapped, type ObjectMember } from './read-fields.js'
import { readType } from './read-type.js'
import { admitsUndefined } from './read-union.js'
import { type WrittenType, writtenTypeArgument, writtenTypeOf } from './written-type.js'
import { docOf, inheritedRulesOf } from './written/declared-rules.js'
import { findWriteOnlyField } from './written/find-write-only-field.js'
import { foreignDecoratorWarnings } from './written/foreign-decorator-warnings.js'
import { isErrorInternal } from './written/is-error-internal.js'
import { type FieldOrigin, traceField } from './written/trace-field.js'
import { withWarnings } from './written/with-written-rules.js'

/** The declarations that are implicitly `any` when they have neither an annotation nor an initializer. */
const annotatedKinds = [SyntaxKind.Parameter, SyntaxKind.PropertyDeclaration, SyntaxKind.PropertySignature]

/** One field of an object: its type, its docblock and default, and the declarations whose rules it inherits. */
export function readField(
  reflector: Reflector,
  container: ContainingType,
  member: ObjectMember,
  type: Type,
): FieldNode {
  const { symbol, declaration } = member
  const origin = traceField(reflector, container.written, symbol)
  const typeNode = withMemberErrors(
    reflector,
    readFieldType(reflector, container, member, type, origin),
    type,
    symbol,
  )
  const warnings = origin.ruleSources.flatMap((source) => foreignDecoratorWarnings(reflector, source))
  const field: FieldNode = { name: symbol.name, type: withWarnings(typeNode, ...warnings) }
  if (symbol.flags & SymbolFlags.Optional || admitsUndefined(type)) field.optional = true

  const ruleSources = [...origin.ruleSources]
  if (isMixedIn(reflector, container, member)) ruleSources.push(declaration!)
  const inheritedRules = inheritedRulesOf(reflector, ruleSources)
  if (inheritedRules.length > 0) field.loans = inheritedRules

  const place = declaration ?? origin.ruleSources[0]
  if (place) field.at = reflector.at(place)
  const writeOnlyAt = origin.isUntraceable && findWriteOnlyField(reflector, symbol.name)
  if (writeOnlyAt) field.namesake = writeOnlyAt
  if (mayBeBrand(symbol) || isBookkeeping(symbol)) field.phantom = true
  if (isErrorInternal(reflector, container.type, symbol))
    return { ...field, doc: { tags: [['writeOnly', '']] } }
  if (!declaration) return field

  const doc = docOf(reflector, declaration)
  if (doc) field.doc = doc
  if (origin.isReshaped) field.reshaped = true
  return withClassDetails(reflector, container, member, field)
}

/** The type of a field or a parameter. One that is `any` only because it lacks an annotation is refused. */
export function readDeclaredType(
  reflector: Reflector,
  type: Type,
  declaration: Node | undefined,
  written: WrittenType | undefined = writtenTypeOf(declaration),
): TypeNode {
  if (!declaration) return readType(reflector, type, written)
  if (isImplicitAny(type, declaration)) return { kind: 'problem', problem: 'implicitAny', text: 'any' }
  // A method's annotation is the type of its result, and not of the method.
  const annotation = is.isMethodDeclaration(declaration) ? undefined : written
  return withWarnings(
    readType(reflector, type, annotation),
    ...foreignDecoratorWarnings(reflector, declaration),
  )
}

function isImplicitAny(type: Type, declaration: Node): boolean {
  if (!annotatedKinds.includes(declaration.kind) || writtenTypeOf(declaration)) return false
  return Boolean(type.flags & TypeFlags.Any) && !type.isErrorType()
}

/** A field of `z.infer<typeof Schema>` and the like is read from its schema, and any other from its declaration. */
function readFieldType(
  reflector: Reflector,
  container: ContainingType,
  { symbol, declaration }: ObjectMember,
  type: Type,
  origin: FieldOrigin,
): TypeNode {
  const entry = readSchemaEntry(reflector, symbol.name, type, declaration)
  if (entry) return entry
  const mayComeFromSchema = !declaration || is.isObjectLiteralExpression(declaration.parent)
  if (container.written && mayComeFromSchema) {
    const computed = readComputedEntry(reflector, container.written, symbol.name, type)
    if (computed) return computed
  }
  const node = readDeclaredType(reflector, type, declaration, origin.written)
  // The declaration behind a mapped field may be a schema's or a table's, such as `z.any()`, and is no value.
  const isOwnDeclaration = declaration && !(isMapped(symbol) && mayComeFromSchema)
  if (!isOwnDeclaration || !holdsUnknown(node, reflector.manifest) || !holdsAny(reflector, type)) return node
  return withInferredAnyWarning(reflector, node, declaration)
}

/**
 * True for the fields of `User` in `class Patch extends PartialType(User)`. At run time `Patch` may be no subclass of
 * `User`, and then lacks its attributes, so the field must name them as inherited rules.
 */
function isMixedIn(reflector: Reflector, { classes }: ContainingType, { owner }: ObjectMember): boolean {
  if (!owner || classes.length !== 1) return false
  const containingClass = classes[0]!
  if (owner === containingClass) return false
  const { chain, hasMixin } = ancestry(reflector, containingClass)
  if (!chain.includes(owner)) return true
  return hasMixin && is.isSourceFile(owner.parent)
}

/** Adds what only the field of a class has: the class that holds its attributes, and a getter or an initializer. */
function withClassDetails(
  reflector: Reflector,
  container: ContainingType,
  member: ObjectMember,
  field: FieldNode,
): FieldNode {
  if (!member.owner || !isClass(member.owner)) return field
  const owned = { ...field, owner: registerValue(reflector, member.owner) }
  if (isAccessor(member))
    return { ...owned, type: { ...field.type, lenient: true }, ...accessorFlags(container, member) }
  if (isMadePartial(container, member)) return { ...owned, losesDefault: true }
  const initial = defaultOf(reflector, container, member)
  return initial ? { ...owned, default: initial } : owned
}

/** A getter that `Pick<Person, 'fullName'>` names is meant as a field. One that `Omit` happens to keep may not be. */
function accessorFlags(
  { type, written, classes }: ContainingType,
  { symbol }: ObjectMember,
): Pick<FieldNode, 'getter' | 'copied'> {
  if (classes.length > 0 || !isMapped(symbol)) return { getter: true }
  const isPicked = type.getAliasSymbol()?.name === 'Pick' || writtenTypeArgument(written, 'Pick')
  return isPicked ? {} : { copied: true }
}

function defaultOf(
  reflector: Reflector,
  container: ContainingType,
  member: ObjectMember,
): DefaultNode | undefined {
  if (losesDefault(container, member)) return undefined
  if (member.owner!.getSourceFile().isDeclarationFile) return 'probe'
  const { initializer } = member.declaration as { initializer?: Expression }
  return readDefault(reflector, initializer)
}

/** True for `limit = 20` in `Partial<Filter>`, which holds only the keys that were sent. */
function losesDefault({ classes }: ContainingType, { symbol, declaration }: ObjectMember): boolean {
  if (!(symbol.flags & SymbolFlags.Optional)) return false
  if (classes.length === 0) return true
  const { postfixToken } = declaration as { postfixToken?: Node }
  const isDeclaredOptional = postfixToken?.kind === SyntaxKind.QuestionToken
  return isMapped(symbol) && !isDeclaredOptional
}

/**
 * True for `role = 'user'` in `class Patch extends PartialType(User)`. NestJS's mixin copies the initializers into its
 * constructor, which would make each patch reset the field.
 */
function isMadePartial({ type, classes }: ContainingType, { symbol }: ObjectMember): boolean {
  const isOptional = Boolean(symbol.flags & SymbolFlags.Optional)
  return classes.length > 0 && isOptional && isMapped(symbol) && comesThroughPartial(type, symbol.name)
}

function comesThroughPartial(type: Type, name: string): boolean {
  if (!type.getProperty(name)) return false
  if (isBuiltInNamed(type.getAliasSymbol(), 'Partial')) return true
  return sourcesOfFields(type).some((source) => comesThroughPartial(source, name))
}

/** `User` for `Omit<User, 'id'>` and for `class Admin extends User`. */
function sourcesOfFields(type: Type): readonly Type[] {
  if (type.isIntersectionType()) return type.getTypes()
  if (type.isMappedType()) return type.getAliasTypeArguments().slice(0, 1)
  return type.getBaseTypes() ?? []
}
