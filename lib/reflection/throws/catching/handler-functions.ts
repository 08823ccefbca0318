import type { Node } from 'typescript/ast'
import type { Reflector } from '../../checker/reflector.js'
import { appCalleesOf } from '../../names/callees.js'
import { isFunctionWithBody } from '../../names/function-syntax.js'
import type { CatchHandler } from '../possible-throw.js'

/**
 * The app's functions that an expression may be, each as the handler of what it gets in one parameter.
 * For `report(context, error)`, the expression is `report` and the index is 1.
 */
export function handlerFunctions(
  reflector: Reflector,
  expression: Node,
  parameterIndex: number,
): CatchHandler[] {
  return appCalleesOf({ reflector }, expression)
    .map(({ node }) => node)
    .filter(isFunctionWithBody)
    .map(({ parameters, body }) => ({ variable: parameters[parameterIndex], body }))
}
