import { SyntaxKind } from 'typescript/ast'
import { type Symbol, SymbolFlags, type Type } from 'typescript/sync'
import type { ObjectNode, TypeWarning } from '../../manifest/type-node.js'
import { emptyTypeWarning } from '../../manifest/type-warnings.js'
import { isBuiltIn } from '../checker/known-types.js'
import type { Reflector } from '../checker/reflector.js'
import { isHidden } from '../checker/syntax.js'
import { isBrand } from './brands.js'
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
  if (classes.length === 0) return []
  return members
    .filter((member) => isUnreadSetter(member, node))
    .map((setter) => setterWarning(reflector, setter))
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
