import type { CallExpression, Node } from 'typescript/ast'
import type { Signature } from 'typescript/sync'
import type { Reflector } from '../checker/reflector.js'
import { nameOf } from '../checker/syntax.js'
import { appDeclaration } from './app-code.js'
import { appCalleesOf } from './callees.js'
import { calledExpression, calledName } from './expression-syntax.js'
import { type FunctionWithBody, isFunctionWithBody } from './function-syntax.js'
import { type CallContext, isOverridden, typeInContext } from './overrides.js'

/**
 * The function of the app that a call is sure to run. `calleesOf` also lists guesses, such as the first value of
 * `onDone: Listener = () => {}`, which anyone may replace. A wrong guess about the reply would fail a request.
 */
export function calledFunction(context: CallContext, call: CallExpression): FunctionWithBody | undefined {
  const callee = calledExpression(call)
  const named = functionCalledByItsName(context, callee)
  if (named) return named

  // After `const finish = sendLater`, the signature of `finish` is still that of one function.
  const declaration = appDeclaration(signatureInContext(context, call)?.declaration)
  return isFunctionWithBody(declaration) ? declaration : undefined
}

/** The file that declares the signature of a call, which tells whose function it is. Empty if there is none. */
export function signatureFileOf(reflector: Reflector, call: CallExpression): string {
  return resolvedSignature(reflector, call)?.declaration?.path ?? ''
}

/** The app's declaration of the signature that the checker chooses for a call. For an overload, it has no body. */
export function signatureDeclarationOf(reflector: Reflector, call: CallExpression): Node | undefined {
  return appDeclaration(resolvedSignature(reflector, call)?.declaration)
}

/** A mixin's method comes before the one of its base that it overrides. */
function functionCalledByItsName(context: CallContext, callee: Node): FunctionWithBody | undefined {
  const name = calledName(callee)
  if (!name) return undefined
  return appCalleesOf(context, callee)
    .filter(({ madeBy }) => !madeBy)
    .map(({ node }) => node)
    .filter(isFunctionWithBody)
    .find((node) => declaredNameOf(node) === name)
}

/** `finish` for `finish() {}` and for `finish = () => {}`. A declared type, as in `finish: Listener = …`, hides it. */
function declaredNameOf(code: FunctionWithBody): string | undefined {
  const { initializer, type } = code.parent as { initializer?: Node; type?: Node }
  if (initializer !== code) return nameOf(code)
  return type ? undefined : nameOf(code.parent)
}

function signatureInContext(context: CallContext, call: CallExpression): Signature | undefined {
  const callee = calledExpression(call)
  if (isOverridden(context, callee)) return typeInContext(context, callee).getCallSignatures()[0]
  return resolvedSignature(context.reflector, call)
}

function resolvedSignature(reflector: Reflector, call: CallExpression): Signature | undefined {
  return reflector.memo(resolvedSignature, call, () => reflector.checker.getResolvedSignature(call))
}
