import type { ParameterDeclaration } from 'typescript/ast'
import type { Signature, Symbol, Type } from 'typescript/sync'
import type { TypeNode } from '../../manifest/type-node.js'
import { isRequiredParameter } from '../checker/class-chain.js'
import { isBuiltIn } from '../checker/known-types.js'
import type { Reflector } from '../checker/reflector.js'
import { withMemberErrors } from './broken/with-compile-errors.js'
import { withInferredAnyWarning } from './inferred-any.js'
import { readFields } from './read-fields.js'
import { readType } from './read-type.js'

/** What an object's `toJSON()` gives. `isInstance` says that the values of `type` surely have the method. */
export function readJsonForm(
  reflector: Reflector,
  type: Type,
  toJson: Symbol,
  isInstance: boolean,
): TypeNode | undefined {
  if (!isInstance && isPlainCopy(type)) return undefined
  const signatures = reflector.checker.getTypeOfSymbol(toJson).getCallSignatures()
  const signature = overloadWithoutArguments(signatures)
  const result = signature?.getReturnType()
  if (!result) return undefined
  // `toJSON<T = Fields>(): T` gives its default.
  const defaultType = result.isTypeParameter() ? result.getDefault() : undefined
  if (isCopyOfItself(result, toJson))
    return {
      kind: 'object',
      fields: readFields(reflector, { type: result, written: undefined, classes: [] }),
    }
  const node = readType(reflector, defaultType ?? result)
  const method = signature!.declaration?.resolve()
  if (!method || isBuiltIn(toJson)) return node
  const reported = withInferredAnyWarning(reflector, node, method)
  return withMemberErrors(reflector, reported, result, toJson)
}

/** The checker gives `{ ...this }` the type `this`, with its `toJSON`. The copy has the fields alone. */
function isCopyOfItself(result: Type, toJson: Symbol): boolean {
  if (result.isUnionType() || result.isMappedType()) return false
  const [own] = toJson.declarations
  const [ofResult] = result.getProperty('toJSON')?.declarations ?? []
  return own !== undefined && own.path === ofResult?.path && own.index === ofResult.index
}

/** `Omit<User, 'id'>` and a spread model keep the type of `toJSON`, but their values are plain objects. */
function isPlainCopy(type: Type): boolean {
  return type.isMappedType() || type.getProperty('__model') !== undefined
}

/** The overload that a bare `toJSON()` would call, preferring one that is not generic. Failing that, the first. */
function overloadWithoutArguments(signatures: readonly Signature[]): Signature | undefined {
  if (signatures.length <= 1) return signatures[0]
  const callable = signatures.filter(needsNoArgument)
  if (callable.length === 0) return signatures[0]
  return callable.find(({ typeParameters }) => !typeParameters?.length) ?? callable[0]
}

function needsNoArgument(signature: Signature): boolean {
  const declaration = signature.declaration?.resolve() as
    { parameters?: readonly ParameterDeclaration[] } | undefined
  const parameters = declaration?.parameters ?? []
  return !parameters.some(
    (parameter) => parameter.name.getText() === 'this' || isRequiredParameter(parameter),
  )
}
