import type { ClassLikeDeclaration, Node } from 'typescript/ast'
import type { Type } from 'typescript/sync'
import type { ErrorAnswer } from '../../manifest/error-answer.js'
import { readThrows as readOwnThrows, thrownStatuses } from '../actions/read-throws.js'
import type { Reflector } from '../checker/reflector.js'

/** What each action of a controller throws. */
export function readThrows(
  reflector: Reflector,
  _controller: ClassLikeDeclaration,
  actions: Node[],
): ErrorAnswer[][] {
  return actions.map((action) => {
    const { body } = action as { body?: Node }
    return body ? (readOwnThrows(reflector, body) as ErrorAnswer[]) : []
  })
}

/** What an error of this type answers. `node` is the expression that gives it, or else the action. */
export function readReturnedError(reflector: Reflector, type: Type, _node: Node): ErrorAnswer[] {
  return thrownStatuses(reflector, type).map((status) => ({ kind: 'error', status }))
}
