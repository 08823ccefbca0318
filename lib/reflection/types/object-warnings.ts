import { SyntaxKind } from 'typescript/ast'
import { type Symbol, SymbolFlags, type Type } from 'typescript/sync'
import type { ObjectNode, TypeWarning } from '../../manifest/type-node.js'
import { emptyTypeWarning } from '../../manifest/type-warnings.js'
import { declarationUnlessBuiltIn } from '../checker/declarations.js'
import { isBuiltIn, isFromPackage } from '../checker/known-types.js'
import type { Reflector } from '../checker/reflector.js'
import { isHidden } from '../checker/syntax.js'
import { packageOfFile } from '../decorators/known-package-of.js'
import { isBrand } from './brands.js'
import { emptyLiteralWarning } from './read-empty.js'
import type { ContainingType } from './read-fields.js'

/** Whether a type has a method that is not optional, so that no parsed JSON can be of it. */
export function demandsMethod(type: Type): boolean {
  return type
    .getProperties()
    .some(({ flags }) => flags & SymbolFlags.Method && !(flags & SymbolFlags.Optional))
}

/** Warnings for an object whose fields are not all that its type promises, such as a subclass of `Map`. */
export function objectWarnings(
  reflector: Reflector,
  container: ContainingType,
  node: ObjectNode,
): TypeWarning[] {
  const { type, classes } = container
  const members = type.getProperties()
  if (members.some(isCollectionMember)) {
    const warning = hiddenContentWarning(reflector.checker.typeToString(type))
    // A response is what `toJSON` gives, so it loses nothing.
    if (node.json) warning.only = 'input'
    return [warning]
  }
  if (hasOnlyBehaviour(container, node)) {
    const warning = emptyTypeWarning(reflector.checker.typeToString(type))
    const hasGetters = node.fields.length > 0
    if (hasGetters || node.json) warning.only = 'input'
    return [warning]
  }
  if (classes.length === 0)
    return members.length === 0 && !node.rest ? emptyDeclarationWarnings(reflector, type) : []
  return members
    .filter((member) => isUnreadSetter(member, node))
    .map((setter) => setterWarning(reflector, setter))
}

/** `interface Raw {}` and `type Raw = {}` take any value, as `{}` does. A package may have hundreds, and gets one warning. */
function emptyDeclarationWarnings(reflector: Reflector, type: Type): TypeWarning[] {
  const symbol = type.getAliasSymbol() ?? type.getSymbol()
  const isEmptyAsWritten = symbol && symbol.flags & (SymbolFlags.Interface | SymbolFlags.TypeAlias)
  if (!isEmptyAsWritten || !type.isObjectType() || type.isMappedType()) return []
  const declaration = declarationUnlessBuiltIn(symbol)
  if (!declaration) return []
  const packageName = isFromPackage(symbol) && packageOfFile(declaration.getSourceFile().fileName)
  if (!packageName)
    return [{ ...emptyLiteralWarning(reflector.at(declaration), symbol.name), isLaterCase: true }]
  return [
    {
      code: 'EMPTY_PACKAGE_TYPE',
      place: packageName,
      package: packageName,
      problem:
        'it declares types without members, such as `interface Name {}`. Any value fits them, but they are read as objects without fields, so whatever they hold is dropped.',
      fix: 'Add the members that you need with `declare module`. If they are meant to be empty, list the package in `allowDecorators`.',
    },
  ]
}

/** `[Symbol.iterator]` and its like, as a `Map`, a `Set` or a `Promise` has them. */
function isCollectionMember(member: Symbol): boolean {
  return /^__@(?:iterator|asyncIterator|toStringTag)/.test(member.name) && isBuiltIn(member)
}

/** True for a class or an interface with methods, getters or private fields, but no data that a request could fill. */
function hasOnlyBehaviour({ type, classes }: ContainingType, node: ObjectNode): boolean {
  const hasData = node.rest || node.fields.some((field) => !field.getter)
  if (hasData) return false
  if (type.getProperties().every((member) => isBrand(member))) return false
  return classes.length > 0 || demandsMethod(type)
}

/** A public setter that has no field in the manifest. */
function isUnreadSetter({ name, flags, declarations }: Symbol, node: ObjectNode): boolean {
  if (!(flags & SymbolFlags.SetAccessor)) return false
  const hasSymbolOrPrivateName = /^__[@#]|^#/.test(name)
  if (hasSymbolOrPrivateName || node.fields.some((field) => field.name === name)) return false
  const setter = declarations.find(({ kind }) => kind === SyntaxKind.SetAccessor)?.resolve()
  return setter !== undefined && !isHidden(setter)
}

function hiddenContentWarning(typeName: string): TypeWarning {
  return {
    code: 'INEXACT_TYPE',
    problem: `${typeName} keeps its content out of JSON's sight, as a Map, a Set or a Promise does, so that content is lost.`,
    fix: 'Use an array or a record.',
  }
}

function setterWarning(reflector: Reflector, setter: Symbol): TypeWarning {
  return {
    code: 'INEXACT_TYPE',
    only: 'input',
    at: reflector.at(setter.declarations[0]!.resolve()!),
    problem: `a request does not call the setter ${setter.name}, so a value under that name is dropped.`,
    fix: 'Make it a field, or mark its getter with @ReadOnly().',
  }
}
