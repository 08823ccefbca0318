import type { BindingElement, CallExpression, Node } from 'typescript/ast'
import * as is from 'typescript/ast/is'
import { isAppFile } from '../../../files/is-app-file.js'
import type { Reflector } from '../../checker/reflector.js'
import { findAll, isKeyOf } from '../../checker/syntax.js'
import { destructuredProperty } from '../../names/expression-syntax.js'
import { parametersOf } from '../written/reference.js'
import { type CompileError, fromDiagnostic } from './compile-error.js'
import { typeErrorsIn } from './diagnostics.js'
import { typeSourcesOf } from './type-sources.js'

// Code that picks or drops keys by name, after one of them was renamed. Its type then has fields that it was meant to lose.

/** For `pick(user, ['id', 'gone'])`. The compiler then takes all of the user's keys for the ones that were named. */
export function keyErrorsOfCall(reflector: Reflector, call: CallExpression): CompileError[] {
  if (call.arguments.length < 2 || !isAppFile(call.getSourceFile().fileName)) return []
  const [object, ...others] = call.arguments
  const keys = others.flatMap(namedKeysIn)
  if (keys.length === 0 || !mayTakeKeys(reflector, call.expression)) return []
  const type = reflector.typeAt(object!)
  // The first argument of `sql('a', 'b')` has no keys to name.
  if (!type.isObjectType() && !type.isIntersectionType()) return []
  return keys
    .filter(({ text }) => !type.getProperty(text))
    .flatMap((key) => typeErrorsIn(reflector, key))
    .map((error) => fromDiagnostic(reflector, error, 'keys'))
}

/** For the `rest` of `const { gone, ...rest } = user`. */
export function keyErrorsOfRest(reflector: Reflector, element: BindingElement): CompileError[] {
  const pattern = element.parent
  if (!element.dotDotDotToken || !is.isObjectBindingPattern(pattern)) return []
  const type = reflector.typeAt(pattern)
  return pattern.elements
    .filter((other) => other !== element && !type.getProperty(destructuredProperty(other) ?? ''))
    .flatMap((other) => typeErrorsIn(reflector, other.propertyName ?? other.name ?? other))
    .map((error) => fromDiagnostic(reflector, error, 'keys'))
}

function namedKeysIn(argument: Node): (Node & { text: string })[] {
  const candidates = is.isArrayLiteralExpression(argument) ? argument.elements : [argument]
  return [...candidates].filter(is.isStringLiteral)
}

/** False for a function of the app's that has no `keyof`. A package's is not looked into. */
function mayTakeKeys(reflector: Reflector, callee: Node): boolean {
  const declarations = typeSourcesOf(reflector, callee).filter((source) => !is.isExpression(source))
  if (declarations.length === 0) return true
  return declarations.some((declaration) => {
    const signature = (declaration as { initializer?: Node }).initializer ?? declaration
    return parametersOf(signature).some((parameter) => findAll(parameter, isKeyOf).length > 0)
  })
}
