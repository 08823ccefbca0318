// This folder finds the errors that an action may throw, by following its calls through the app's own code.
//
// Each function is summed up once, as a list of `PossibleThrow`s (possible-throw.ts), which call-graph.ts keeps.
// function-throws.ts makes the list: it visits each `throw` and each call, asks errors/ which error a value is, and
// asks catching/ whether a `catch` stops it. The list may refer to parameters: `ensure(isOk, status)` throws
// "an HttpError whose status is the second argument". apply-arguments.ts fills those in at each call.
// What a name or a call refers to is answered by ../names/.

import type { ClassLikeDeclaration, Node } from 'typescript/ast'
import type { Type } from 'typescript/sync'
import type { ErrorAnswer } from '../../manifest/error-answer.js'
import { ancestry } from '../checker/class-chain.js'
import type { Reflector } from '../checker/reflector.js'
import { isFunction } from '../checker/syntax.js'
import { constructorsOf } from '../names/callees.js'
import { classAround } from '../names/function-syntax.js'
import { thisClassOfMember } from '../names/overrides.js'
import { applyArguments } from './apply-arguments.js'
import { CallGraph } from './call-graph.js'
import { errorAnswers } from './error-answers.js'
import { anyError } from './errors/error-classes.js'
import { throwsOfValue } from './errors/error-values.js'
import { errorsOfType } from './errors/errors-of-type.js'
import { errorCause, type PossibleThrow, type ThrowCause, type ThrowContext } from './possible-throw.js'
import { taggedThrows } from './throws-tag.js'

const newCallGraph = (reflector: Reflector): CallGraph => new CallGraph(reflector)

/** What each action of a controller throws, with all that it calls and with the controller's constructor. */
export function readThrows(
  reflector: Reflector,
  controller: ClassLikeDeclaration,
  actions: Node[],
): ErrorAnswer[][] {
  const thrownBy = (context: ThrowContext, code: Node): PossibleThrow[] => {
    const throws = context.errorsLeaving(code, 'throws', thisClassOfMember(controller, code))
    return applyArguments(context, throws)
  }
  const constructors = constructorsOf(reflector, controller)
  const [byConstructor, ...byAction] = reflector
    .once(newCallGraph)
    .solve([
      (context) => constructors.flatMap(({ node }) => thrownBy(context, node)),
      ...actions.map((action) => (context: ThrowContext) => thrownBy(context, action)),
    ])
  return actions.map((action, index) => {
    const tagged = taggedThrows(reflector, memberOf(action))
    const causes = [...byConstructor!, ...byAction[index]!, ...tagged].map(({ cause }) => cause)
    return errorAnswers(reflector, causes)
  })
}

/** The member that has an action's docblock: the method itself, or the property in `getAction = () => …`. */
function memberOf(action: Node): Node {
  const isMethod = action.parent === classAround(action)
  return isMethod ? action : action.parent
}

/** What an action answers by returning an error. `node` is the returned expression, or else the action. */
export function readReturnedError(reflector: Reflector, type: Type, node: Node): ErrorAnswer[] {
  const byType = errorsOfType(reflector, type).map(errorCause)
  if (isFunction(node)) return errorAnswers(reflector, byType)

  const thisClass = thisClassAt(reflector, node)
  const [throws] = reflector
    .once(newCallGraph)
    .solve([(context) => applyArguments(context, throwsOfValue({ ...context, thisClass }, node))])
  const byValue = throws!.map(({ cause }) => cause).filter(isErrorInstance)
  return errorAnswers(reflector, byValue.length > 0 ? byValue : byType)
}

/** The controller being read, if it has inherited the code around this node. */
function thisClassAt(reflector: Reflector, node: Node): ClassLikeDeclaration | undefined {
  const controller = classAround(reflector.controller)
  const owner = classAround(node)
  if (!controller || !owner) return undefined
  const isInherited = ancestry(reflector, controller).chain.indexOf(owner) > 0
  return isInherited ? controller : undefined
}

/** A returned expression may give data too, and `{ status: 404 }` is then no error. */
function isErrorInstance(cause: ThrowCause): boolean {
  return cause.kind === 'error' && cause.error.classes.includes(anyError)
}
