import type { Node } from 'typescript/ast'
import * as is from 'typescript/ast/is'
import type { Reflector } from '../checker/reflector.js'
import { calledExpression } from '../names/expression-syntax.js'
import { isAsyncOrGenerator, returnedBy } from '../names/function-syntax.js'
import { prefetchNames } from '../names/resolve-name.js'
import { callThrows } from './call-throws.js'
import { afterHandlers, handlersAround } from './catching/catch-handlers.js'
import { type RejectionPath, rejectionPathsOf } from './catching/rejection-paths.js'
import { throwsOfValue } from './errors/error-values.js'
import { type ErrorExit, type PossibleThrow, possibleThrow, type ThrowContext } from './possible-throw.js'
import { throwPointsOf } from './throw-points.js'
import { unreadError } from './unread-error.js'

/** The errors that one function throws or returns, given what is known so far of those that it calls. */
export function functionThrows(context: ThrowContext, code: Node, exit: ErrorExit): PossibleThrow[] {
  try {
    if (exit === 'throws') return uncaughtThrows(context, code)
    return returnedBy(code).flatMap((value) => throwsOfValue(context, value))
  } catch (error) {
    // The body of a function may hold anything, and the document is not worth an app that fails to start.
    const cause = unreadError(context.reflector, code, {
      problem: `its calls could not be followed (${(error as Error).message}), so its errors fall under \`default\`.`,
      fix: 'Name them in `@throws {Class}` on the function, and report this to fastify-phalcon-openapi.',
    })
    return [possibleThrow(cause)]
  }
}

function uncaughtThrows(context: ThrowContext, code: Node): PossibleThrow[] {
  const { reflector } = context
  const points = throwPointsOf(reflector, code)
  prefetchNames(reflector, points.map(calledExpression))
  return points.flatMap((point) =>
    throwsAt(context, point).flatMap((thrown) => leavingFunction(reflector, thrown, point, code)),
  )
}

function throwsAt(context: ThrowContext, point: Node): PossibleThrow[] {
  if (is.isThrowStatement(point)) return throwsOfValue(context, point.expression)
  return callThrows(context, point)
}

/** What becomes of an error on its way from `point` out of the function `code`. It may be caught, or come later. */
function leavingFunction(
  reflector: Reflector,
  thrown: PossibleThrow,
  point: Node,
  code: Node,
): PossibleThrow[] {
  if (thrown.timing === 'sent') return [thrown]
  return pathsOut(reflector, thrown, point).flatMap(({ handlers, isReturned }) => {
    const isLater = isReturned || isAsyncOrGenerator(code)
    return afterHandlers(reflector, { ...thrown, timing: isLater ? 'later' : 'now' }, handlers)
  })
}

/** An error that is thrown at once meets the `catch` clauses around it. A rejection goes where its promise goes. */
function pathsOut(reflector: Reflector, { timing }: PossibleThrow, point: Node): RejectionPath[] {
  if (timing === 'now') return [{ handlers: handlersAround(point), isReturned: false }]
  return rejectionPathsOf(reflector, point)
}
