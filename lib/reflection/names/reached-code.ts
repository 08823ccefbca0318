import type { Node } from 'typescript/ast'
import * as is from 'typescript/ast/is'
import type { Reflector } from '../checker/reflector.js'
import { findAll } from '../checker/syntax.js'
import { appDeclaration } from './app-code.js'
import { appCalleesOf } from './callees.js'
import { calledExpression, isReference } from './expression-syntax.js'
import type { CallContext } from './overrides.js'
import { prefetchNames, resolveName } from './resolve-name.js'

/** A function, the app's functions that it may call, and the variables and fields that these read, at any depth. */
export function reachedCode(context: CallContext, start: Node): Node[] {
  const reached = new Set([start])
  // A loop over a set also visits what is added on the way.
  for (const code of reached) {
    for (const callee of calledBy(context, code)) reached.add(callee)
    for (const method of toJsonOfInstancesIn(context.reflector, code)) reached.add(method)
    for (const declaration of readBy(context.reflector, code)) reached.add(declaration)
  }
  return [...reached]
}

function calledBy(context: CallContext, code: Node): Node[] {
  return findAll(code, is.isCallExpression)
    .flatMap((call) => appCalleesOf(context, calledExpression(call)))
    .map(({ node }) => node)
}

/** No code of the app calls these methods, but the serializer does. */
function toJsonOfInstancesIn(reflector: Reflector, code: Node): Node[] {
  return reflector.memo(toJsonOfInstancesIn, code, () =>
    reflector
      .typesAt(findAll(code, is.isNewExpression))
      .flatMap((type) => appDeclaration(type.getProperty('toJSON')?.valueDeclaration) ?? []),
  )
}

function readBy(reflector: Reflector, code: Node): Node[] {
  return reflector.memo(readBy, code, () => {
    const names = findAll(code, isName)
    prefetchNames(reflector, names)
    return names
      .flatMap((name) => appDeclaration(resolveName(reflector, name)?.valueDeclaration) ?? [])
      .filter((declaration) => givesValue(declaration) && !isInside(code, declaration))
  })
}

function isName(node: Node): node is Node {
  return is.isPropertyAccessExpression(node) || (is.isIdentifier(node) && isReference(node))
}

function givesValue(declaration: Node): boolean {
  if (is.isFunctionDeclaration(declaration) || is.isGetAccessorDeclaration(declaration)) return true
  const isVariable = is.isVariableDeclaration(declaration) || is.isPropertyDeclaration(declaration)
  return isVariable && declaration.initializer !== undefined
}

function isInside(outer: Node, node: Node | undefined): boolean {
  return node !== undefined && (node === outer || isInside(outer, node.parent))
}
