import type { Node, TryStatement } from 'typescript/ast'
import * as is from 'typescript/ast/is'
import type { Reflector } from '../../checker/reflector.js'
import { isFunction } from '../../checker/syntax.js'
import type { CatchHandler, PossibleThrow } from '../possible-throw.js'
import { mayRethrow } from './rethrows.js'

/** The `catch` clauses around a node, within its function, from the innermost outwards. */
export function handlersAround(node: Node): CatchHandler[] {
  const { parent } = node
  if (!parent || isFunction(parent)) return []
  const nearest = is.isTryStatement(parent) ? handlersOfTry(parent, node) : []
  return [...nearest, ...handlersAround(parent)]
}

/** The handlers that an error meets when it comes from one part of a `try` statement. */
function handlersOfTry({ tryBlock, catchClause, finallyBlock }: TryStatement, part: Node): CatchHandler[] {
  if (part === finallyBlock) return []
  const handlers: CatchHandler[] = []
  if (part === tryBlock && catchClause)
    handlers.push({ variable: catchClause.variableDeclaration, body: catchClause.block })
  // `finally { return … }` swallows every error.
  if (finallyBlock?.statements.some(is.isReturnStatement))
    handlers.push({ variable: undefined, body: finallyBlock })
  return handlers
}

/** What is left of a throw after these handlers: itself if each may throw it again, or else nothing. */
export function afterHandlers(
  reflector: Reflector,
  thrown: PossibleThrow,
  handlers: CatchHandler[],
): PossibleThrow[] {
  const { cause, timing } = thrown
  if (handlers.length === 0) return [thrown]
  if (timing === 'sent' || cause.kind === 'warning') return [thrown]
  if (cause.kind === 'error') {
    const getsPast = handlers.every((handler) => mayRethrow(reflector, cause.error, handler))
    return getsPast ? [thrown] : []
  }

  const swallowsAll = handlers.some(({ variable }) => !variable)
  if (swallowsAll) return []
  // Only a caller knows which error an argument gives, so the handlers are kept until then.
  const byBody = new Map([...thrown.handlers, ...handlers].map((handler) => [handler.body, handler]))
  return [{ ...thrown, handlers: [...byBody.values()] }]
}
