import type { Node } from 'typescript/ast'
import * as is from 'typescript/ast/is'
import { type Symbol, SymbolFlags, type Type, TypeFlags } from 'typescript/sync'
import { isAppFile, isOwnFile } from '../../../files/is-app-file.js'
import { declarationUnlessBuiltIn } from '../../checker/declarations.js'
import { isBuiltInNamed } from '../../checker/known-types.js'
import type { Reflector } from '../../checker/reflector.js'
import { findAll, isGeneric, isHidden, typeArgumentNodes } from '../../checker/syntax.js'
import { unionMembers } from '../../checker/type-parts.js'
import { appDeclaration } from '../../names/app-code.js'
import { parametersOf } from '../written/reference.js'
import { type CompileError, type ErrorEffect, fromDiagnostic, unreportedError } from './compile-error.js'
import { typeErrorsIn } from './diagnostics.js'

/**
 * The errors of type arguments that do not satisfy their constraints. The compiler goes on with such an argument:
 * `Pick<User, 'gone'>` has a field `gone` of the type `unknown`.
 */
export function argumentErrors(reflector: Reflector, node: Node, generic: Symbol): CompileError[] {
  const typeArguments = typeArgumentNodes(node)
  if (typeArguments.length === 0 || !isAppFile(node.getSourceFile().fileName)) return []
  if (generic.declarations.some(({ path }) => isOwnFile(path))) return []
  if (isBuiltInNamed(generic, 'Pick')) return pickErrors(reflector, typeArguments)

  const declaration = declarationUnlessBuiltIn(generic)
  const isAlias = Boolean(generic.flags & SymbolFlags.TypeAlias)
  const isConstrained = !declaration || parametersOf(declaration).some(({ constraint }) => constraint)
  if (!isConstrained) return []
  const hasLostItsMeaning = isAlias && !isGeneric(node) && saysNothing(reflector.typeAt(node))
  return typeArguments.flatMap((argument, index) => {
    if (declaration && namesMissingKey(reflector, declaration, typeArguments, index))
      return errorsOf(reflector, argument, 'keys')
    const isSuspect =
      hasLostItsMeaning || (declaration && lacksUsedField(reflector, declaration, argument, index))
    return isSuspect ? errorsOf(reflector, argument, 'type') : []
  })
}

/** An error about an argument as a whole covers just that argument. Any other is about a part of it. */
function errorsOf(reflector: Reflector, argument: Node, effect: ErrorEffect): CompileError[] {
  if (reflector.typeAt(argument).isErrorType()) return []
  return typeErrorsIn(reflector, argument)
    .filter(({ pos, end }) => pos === argument.getStart() && end === argument.end)
    .map((error) => fromDiagnostic(reflector, error, effect))
}

function pickErrors(reflector: Reflector, [objectNode, keysNode]: readonly Node[]): CompileError[] {
  if (!objectNode || !keysNode) return []
  const [object, keys] = reflector.typesAt([objectNode, keysNode]) as [Type, Type]
  const missing = missingKeys(keys, [object])
  if (missing.length === 0) return []
  const errors = errorsOf(reflector, keysNode, 'type')
  if (errors.length > 0) return errors
  const isCertain = object.isClassOrInterface() && object.getIndexInfos().length === 0
  const key = missing.find((each) => each.isStringLiteralType())
  if (!isCertain || !key) return []
  return [unreportedError(reflector, keysNode, `'${key.value}' is no key of '${objectNode.getText()}'.`)]
}

/** True for the second argument of `Except<User, 'gone'>`, given `type Except<T, K extends keyof T>`. */
function namesMissingKey(
  reflector: Reflector,
  generic: Node,
  typeArguments: readonly Node[],
  index: number,
): boolean {
  const parameters = parametersOf(generic)
  const constraint = parameters[index]?.constraint
  if (!constraint) return false
  const mentioned = new Set(findAll(constraint, is.isIdentifier).map(({ text }) => text))
  const objects = typeArguments.filter(
    (_, other) => other !== index && mentioned.has(parameters[other]?.name.text ?? ''),
  )
  // `K extends keyof User` names its object itself.
  if (objects.length === 0 && is.isTypeOperatorNode(constraint)) objects.push(constraint.type)
  if (objects.length === 0) return false
  const [keys, ...objectTypes] = reflector.typesAt([typeArguments[index]!, ...objects])
  return missingKeys(keys!, objectTypes).some((key) => key.isLiteralType())
}

/** The members of a union of keys that none of these objects has as a public field. */
function missingKeys(keys: Type, objects: Type[]): Type[] {
  const isResolved = (type: Type): boolean => !(type.flags & (TypeFlags.Any | TypeFlags.Never))
  if (!objects.every(isResolved)) return []
  return unionMembers(keys)
    .filter((key) => isResolved(key) && !(key.flags & TypeFlags.InstantiableNonPrimitive))
    .filter((key) => !key.isStringLiteralType() || !objects.some((object) => hasKey(object, key.value)))
}

function hasKey(object: Type, key: string): boolean {
  const field = object.getProperty(key)
  const declaration = appDeclaration(field?.valueDeclaration)
  return field !== undefined && !(declaration && isHidden(declaration))
}

/** True for `Ref<Tag>`, given `interface Ref<T extends { id: int }> { id: T['id'] }`, if a `Tag` has no `id`. */
function lacksUsedField(reflector: Reflector, generic: Node, argument: Node, index: number): boolean {
  const parameter = parametersOf(generic)[index]
  if (!parameter?.constraint || !isAppFile(generic.getSourceFile().fileName)) return false
  const name = parameter.name.text.replaceAll('$', '\\$')
  const looksInside = new RegExp(`\\b${name}\\[['"]|Pick<\\s*${name}\\b`).test(generic.getText())
  if (!looksInside) return false
  const [given, required] = reflector.typesAt([argument, parameter.constraint])
  return !reflector.checker.isTypeAssignableTo(given!, required!)
}

/** True for what the compiler makes of `ReturnType<User>` and `Record<User, string>`: `any`, and an empty object. */
function saysNothing(type: Type): boolean {
  if (type.flags & (TypeFlags.Any | TypeFlags.Unknown)) return true
  return type.isMappedType() && type.getProperties().length === 0 && type.getIndexInfos().length === 0
}
