// What becomes of the reply in calls whose code cannot be read: those of packages, the platform and interfaces.

import * as is from 'typescript/ast/is'
import { signatureFileOf } from '../../names/called-function.js'
import { calledExpression } from '../../names/expression-syntax.js'
import { isAwaited } from './callback-timing.js'
import type { ReplyCall } from './reply-call.js'
import { writeRaw } from './reply-methods.js'
import { advance, type ReplyState } from './reply-state.js'

const platformFiles = /\/lib\.[\w.]+\.d\.ts$|\/@types\/node\//

/** Apart from what reply-methods.ts lists, these either send at once, which is seen at run time, or do not answer. */
const packagesThatNeverSendLater =
  /\/node_modules\/(?:fastify|@fastify\/(?:cookie|csrf-protection|jwt|sensible|flash|helmet|caching|view|accepts))\//

/** The platform's functions that only watch their argument: `once(reply.raw, 'close')`, `console.log(reply)`. */
const watchingFunctions = new Set(['once', 'on', 'finished', 'log'])

const storingMethods = new Set(['push', 'unshift', 'add', 'set'])

/** The state after a method of the reply that is neither in the table nor one of the app's decorators. */
export function afterUnknownMethod(state: ReplyState, call: ReplyCall): ReplyState {
  const file = signatureFileOf(call.scope.reflector, call.node)
  return packagesThatNeverSendLater.test(file) ? state : call.loseTrack(state)
}

/** The state after the reply was an argument of a function that cannot be read. */
export function afterHandingOver(state: ReplyState, call: ReplyCall): ReplyState {
  if (call.name === 'pipe') return writeRaw(state, call)
  if (call.name === 'pipeline') {
    const written = writeRaw(state, call)
    return isAwaited(call.node, call.scope) ? written : advance(state, 'later')
  }
  const file = signatureFileOf(call.scope.reflector, call.node)
  return platformFiles.test(file) ? afterPlatformCall(state, call) : afterUnknownMethod(state, call)
}

function afterPlatformCall(state: ReplyState, call: ReplyCall): ReplyState {
  // After `waiting.add(reply)` and then `waiting.delete(reply)`, it is no longer sure that an answer comes.
  if (call.name === 'delete' && state.progress.includes('later')) {
    const progress = state.progress.map((each) => (each === 'later' ? 'open' : each))
    return call.loseTrack({ ...state, progress })
  }
  // Nothing can be taken out of a WeakSet again, so it only marks the reply.
  if (isCallOnWeakSet(call)) return state
  if (storesReply(call)) {
    call.addAnswer({ kind: 'foreign' })
    return advance(state, 'later')
  }
  return watchingFunctions.has(call.name) ? state : call.loseTrack(state)
}

function isCallOnWeakSet({ node, scope }: ReplyCall): boolean {
  const called = calledExpression(node)
  if (!is.isPropertyAccessExpression(called)) return false
  return scope.typeOf(called.expression).getSymbol()?.name === 'WeakSet'
}

/** `waiting.push(reply)` keeps the reply to answer it another time. `started.set(reply, now)` only uses it as a key. */
function storesReply({ node, name, scope }: ReplyCall): boolean {
  if (!storingMethods.has(name)) return false
  const values = name === 'set' ? node.arguments.slice(1) : node.arguments
  return values.some((value) => scope.holdsReply(value))
}
