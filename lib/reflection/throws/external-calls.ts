import type { Expression, Node } from 'typescript/ast'
import * as is from 'typescript/ast/is'
import type { Symbol } from 'typescript/sync'
import { isBuiltIn } from '../checker/known-types.js'
import { unwrap } from '../checker/syntax.js'
import { calleesOf } from '../names/callees.js'
import { callArguments, calledExpression } from '../names/expression-syntax.js'
import { isAsyncOrGenerator, isFunctionWithBody } from '../names/function-syntax.js'
import { referencesTo } from '../names/local-declarations.js'
import { throwsOfCallees } from './call-throws.js'
import { callbackThrows, promiseMethods, throwsWhenCalled } from './callback-throws.js'
import { throwsOfValue } from './errors/error-values.js'
import { isModelMethod, modelThrows } from './model-throws.js'
import { asRejection, type PossibleThrow, type ThrowContext } from './possible-throw.js'
import { isFromSensible, sensibleThrows } from './sensible-throws.js'

/** The platform's functions that run a callback as a part of the call. Others, such as `setTimeout`, run it apart. */
const runsCallback =
  /^(?:map|flatMap|forEach|filter|find\w*|some|every|reduce\w*|sort|toSorted|from|fromAsync|groupBy|replace|replaceAll|parse|stringify|try|run|runInAsyncScope|pipeline|getOrInsertComputed)$/

/** What a call into a package or the platform may throw. Its code is never read. */
export function externalCallThrows(context: ThrowContext, call: Node, callee: Symbol): PossibleThrow[] {
  if (isFromSensible(callee)) return sensibleThrows(context, call, callee)
  if (isModelMethod(callee))
    return [...modelThrows(context, calledExpression(call), callee.name), ...callbackThrows(context, call)]
  if (isBuiltIn(callee)) return builtInThrows(context, call, callee.name)
  return callbackThrows(context, call)
}

function builtInThrows(context: ThrowContext, call: Node, name: string): PossibleThrow[] {
  const args = callArguments(call) ?? []
  const [first] = args
  if (name === 'reject' && first) return throwsOfValue(context, first).map(asRejection)
  if (name === 'Promise' && first) return executorThrows(context, unwrap(first as Expression))
  if (promiseMethods.has(name)) return promiseCallbackThrows(context, name, args)
  if (name === 'call' || name === 'apply') return indirectCallThrows(context, calledExpression(call), args)
  return runsCallback.test(name) ? callbackThrows(context, call) : []
}

/** What the callbacks of `then`, `catch` or `finally` throw. */
function promiseCallbackThrows(
  context: ThrowContext,
  method: string,
  args: readonly Node[],
): PossibleThrow[] {
  const throws = args.flatMap((callback, index) => {
    // What `.catch((error) => { throw error })` throws again is counted for the promise before it, so it gets no argument.
    const handlesRejection = method === 'catch' || index === 1
    return throwsWhenCalled(context, callback, handlesRejection ? [] : undefined)
  })
  return throws.map(asRejection)
}

/** `check.call(this, user)` or `check.apply(this, list)`. The arguments in a list are not read. */
function indirectCallThrows(context: ThrowContext, method: Node, args: readonly Node[]): PossibleThrow[] {
  if (!is.isPropertyAccessExpression(method)) return []
  const called = method.expression
  const passedOn = method.name.text === 'call' ? args.slice(1) : undefined
  return throwsOfCallees(context, calleesOf(context, called), called, passedOn)
}

/** `new Promise((resolve, reject) => …)` is rejected by a throw, and by `reject(error)` from any depth. */
function executorThrows(context: ThrowContext, executor: Node): PossibleThrow[] {
  // What an async executor throws rejects its own promise, which nobody sees.
  const thrown = isAsyncOrGenerator(executor) ? [] : throwsWhenCalled(context, executor, [])
  const rejected = rejectedValues(executor).flatMap((value) => throwsOfValue(context, value))
  return [...thrown, ...rejected].map(asRejection)
}

function rejectedValues(executor: Node): Node[] {
  if (!isFunctionWithBody(executor)) return []
  const [, reject] = executor.parameters
  if (!reject) return []
  return referencesTo(reject).flatMap((name) => {
    const { parent } = name
    const isCalled = is.isCallExpression(parent) && parent.expression === name
    return isCalled ? parent.arguments.slice(0, 1) : []
  })
}
