import type { Node } from 'typescript/ast'
import * as is from 'typescript/ast/is'
import { callThrows } from './call-throws.js'
import { type PossibleThrow, possibleThrow, type ErrorExit, type ThrowContext } from './possible-throw.js'
import { errorsAt } from './errors/error-values.js'
import { nameOf } from './value-sources.js'
import { rejectionPathsOf } from './catching/rejection-paths.js'
import { getsPast, handlersAround } from './catching/rethrows.js'
import { calledExpression, isDeferred, returnedBy, throwPointsOf } from './throw-points.js'
import { fetchSymbols } from './symbols.js'

/** What leaves one function, given what is known so far of those that it calls. */
export function functionThrows(scope: ThrowContext, question: ErrorExit, code: Node): PossibleThrow[] {
  const { reflector } = scope
  const thrown = (value: Node): PossibleThrow[] => errorsAt(scope, value).map((cause) => possibleThrow(cause))
  if (question === 'returns') return returnedBy(code).flatMap(thrown)

  const sites = throwPointsOf(reflector, code)
  fetchSymbols(reflector, sites.map(calledExpression))
  return sites.flatMap((site) => {
    const effects = is.isThrowStatement(site) ? thrown(site.expression) : callThrows(scope, site)
    return effects.flatMap((effect): PossibleThrow[] => {
      if (effect.timing === 'sent') return [effect]
      const fates =
        effect.timing === 'now'
          ? [{ handlers: handlersAround(site), isReturned: false }]
          : reflector.memo(rejectionPathsOf, site, () => rejectionPathsOf(reflector, site))
      return fates.flatMap(({ handlers, isReturned }) =>
        getsPast(
          reflector,
          { ...effect, timing: isReturned || isDeferred(code) ? 'later' : 'now' },
          handlers,
        ),
      )
    })
  })
}

/** The body of a function may hold anything, and the document is not worth an app that fails to start. */
export function orReported(
  { reflector }: ThrowContext,
  code: Node,
  read: () => PossibleThrow[],
): PossibleThrow[] {
  try {
    return read()
  } catch (error) {
    const warning = {
      code: 'UNREAD_ERROR',
      place: `${reflector.at(code)} ${nameOf(code) ?? 'function'}`,
      problem: `its calls could not be followed (${(error as Error).message}), so its errors fall under \`default\`.`,
      fix: 'Name them in `@throws {Class}` on the function, and report this to fastify-phalcon-openapi.',
    } as const
    return [possibleThrow({ kind: 'unread', warning })]
  }
}
