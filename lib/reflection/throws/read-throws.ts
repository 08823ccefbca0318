import type { ClassLikeDeclaration, Node } from 'typescript/ast'
import type { Type } from 'typescript/sync'
import type { ErrorAnswer } from '../../manifest/error-answer.js'
import type { Reflector } from '../checker/reflector.js'
import { registerValue } from '../checker/register-value.js'
import { isFunction } from '../checker/syntax.js'
import { applyArguments } from './apply-arguments.js'
import { CallGraph } from './call-graph.js'
import { errorsOfType } from './errors/construct-error.js'
import {
  type ThrowCause,
  type PossibleThrow,
  possibleThrow,
  isParameterUse,
  type ThrowContext,
} from './possible-throw.js'
import { anyError, httpError } from './errors/error-classes.js'
import { errorsAt } from './errors/error-values.js'
import { readDetails } from './read-details.js'
import { classAround, constructorsOf } from './callees.js'
import { taggedThrows } from './throws-tag.js'

const graphOf = (reflector: Reflector): CallGraph =>
  reflector.memo(graphOf, undefined, () => new CallGraph(reflector))

/** What each action of a controller throws, with all that it calls and with the controller's constructor. */
export function readThrows(
  reflector: Reflector,
  controller: ClassLikeDeclaration,
  actions: Node[],
): ErrorAnswer[][] {
  const thrownBy = (scope: ThrowContext, code: Node): PossibleThrow[] =>
    applyArguments(
      scope,
      scope.ask('throws', code, classAround(code) === controller ? undefined : controller),
    )
  const constructors = constructorsOf(reflector, controller).flatMap((each) =>
    each.kind === 'code' ? [each.node] : [],
  )
  const [constructing, ...thrown] = graphOf(reflector).solve([
    (scope) => constructors.flatMap((code) => thrownBy(scope, code)),
    ...actions.map((action) => (scope: ThrowContext) => thrownBy(scope, action)),
  ])
  return actions.map((action, index) => {
    const member = action.parent === classAround(action) ? action : action.parent
    const effects = [...constructing!, ...thrown[index]!, ...taggedThrows(reflector, member)]
    return answersOf(
      reflector,
      effects.map(({ cause }) => cause),
    )
  })
}

/** What an action answers by returning an error. `node` is the returned expression, or else the action. */
export function readReturnedError(reflector: Reflector, type: Type, node: Node): ErrorAnswer[] {
  const byType = errorsOfType(reflector, type)
  if (isFunction(node))
    return answersOf(
      reflector,
      byType.map((error) => ({ kind: 'error', error })),
    )
  const [effects] = graphOf(reflector).solve([
    (scope) =>
      applyArguments(
        scope,
        errorsAt(scope, node).map((cause) => possibleThrow(cause)),
      ),
  ])
  // The expression may give data too, whose `status` is no error's.
  const errors = effects!.flatMap(({ cause }) =>
    cause.kind === 'error' && cause.error.classes.includes(anyError) ? [cause.error] : [],
  )
  return answersOf(
    reflector,
    (errors.length > 0 ? errors : byType).map((error) => ({ kind: 'error', error })),
  )
}

/** In an order that does not depend on what was read before. */
function answersOf(reflector: Reflector, causes: ThrowCause[]): ErrorAnswer[] {
  const answers = causes.flatMap((cause): ErrorAnswer[] => {
    if (cause.kind === 'unread') return [{ kind: 'error', warning: cause.warning }]
    if (cause.kind !== 'error') return []
    const { status, details } = cause.error
    const end = cause.error.classes.findIndex((each) => each === httpError || each === anyError)
    const classes = cause.error.classes
      .slice(0, end === -1 ? undefined : end)
      .map(({ declaration, name }) => (declaration ? registerValue(reflector, declaration) : name))
    const isKnown = status === 'validation' || (typeof status === 'number' && status >= 400 && status <= 599)
    if (classes.length === 0 && !isKnown) return []
    const thrown = { classes, ...(isKnown && { status }) }
    return readDetails(reflector, isParameterUse(details) ? undefined : details).map((way) => ({
      kind: 'error',
      thrown,
      ...way,
    }))
  })
  const distinct = new Map(answers.map((answer) => [JSON.stringify(answer), answer]))
  return [...distinct.keys()].sort().map((key) => distinct.get(key)!)
}
