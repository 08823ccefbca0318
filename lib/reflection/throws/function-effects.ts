import type { Node } from 'typescript/ast'
import * as is from 'typescript/ast/is'
import { callEffects } from './call-effects.js'
import { type Effect, effectOf, type Question, type Scope } from './effect.js'
import { errorsAt } from './error-values.js'
import { nameOf } from './origins.js'
import { fatesOf } from './promise-fates.js'
import { getsPast, handlersAround } from './rethrows.js'
import { calleeOf, isDeferred, returnedBy, sitesOf } from './sites.js'
import { fetchSymbols } from './symbols.js'

/** What leaves one function, given what is known so far of those that it calls. */
export function functionEffects(scope: Scope, question: Question, code: Node): Effect[] {
  const { reflector } = scope
  const thrown = (value: Node): Effect[] => errorsAt(scope, value).map((cause) => effectOf(cause))
  if (question === 'returns') return returnedBy(code).flatMap(thrown)

  const sites = sitesOf(reflector, code)
  fetchSymbols(reflector, sites.map(calleeOf))
  return sites.flatMap((site) => {
    const effects = is.isThrowStatement(site) ? thrown(site.expression) : callEffects(scope, site)
    return effects.flatMap((effect): Effect[] => {
      if (effect.timing === 'sent') return [effect]
      const fates =
        effect.timing === 'now'
          ? [{ handlers: handlersAround(site), isReturned: false }]
          : reflector.memo(fatesOf, site, () => fatesOf(reflector, site))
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
export function orReported({ reflector }: Scope, code: Node, read: () => Effect[]): Effect[] {
  try {
    return read()
  } catch (error) {
    const warning = {
      code: 'UNREAD_ERROR',
      place: `${reflector.at(code)} ${nameOf(code) ?? 'function'}`,
      problem: `its calls could not be followed (${(error as Error).message}), so its errors fall under \`default\`.`,
      fix: 'Name them in `@throws {Class}` on the function, and report this to fastify-phalcon-openapi.',
    } as const
    return [effectOf({ kind: 'unread', warning })]
  }
}
