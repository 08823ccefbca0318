import type { ParameterDeclaration } from 'typescript/ast'
import type { Signature, Symbol, Type } from 'typescript/sync'
import type { TypeNode } from '../../manifest/type-node.js'
import type { Reflector } from '../checker/reflector.js'
import { readType } from './read-type.js'

/** What an object's `toJSON()` gives. */
export function readJsonForm(
  reflector: Reflector,
  type: Type,
  toJson: Symbol,
  isInstance: boolean,
): TypeNode | undefined {
  // A mapped type or a spread model copies the method's type, but its values are plain objects.
  if (!isInstance && (type.isMappedType() || type.getProperty('__model'))) return undefined
  const signatures = reflector.checker.getTypeOfSymbol(toJson).getCallSignatures()
  const plain = signatures.length > 1 ? signatures.filter(needsNoArgument) : []
  const signature = plain.find(({ typeParameters }) => !typeParameters?.length) ?? plain[0] ?? signatures[0]
  const result = signature?.getReturnType()
  return result && readType(reflector, (result.isTypeParameter() && result.getDefault()) || result)
}

function needsNoArgument({ declaration }: Signature): boolean {
  const { parameters = [] } = (declaration?.resolve() ?? {}) as {
    parameters?: readonly ParameterDeclaration[]
  }
  return parameters.every(
    (each) =>
      each.name.getText() !== 'this' && (each.questionToken ?? each.initializer ?? each.dotDotDotToken),
  )
}
