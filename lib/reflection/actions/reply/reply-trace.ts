import { type BinaryExpression, type CallExpression, type Node, SyntaxKind } from 'typescript/ast'
import * as is from 'typescript/ast/is'
import type { Answer } from '../../../manifest/answer-node.js'
import { readStatuses } from '../../checker/read-statuses.js'
import { hasModifier, unwrap } from '../../checker/syntax.js'
import { calledFunction } from '../../names/called-function.js'
import type { FunctionWithBody } from '../../names/function-syntax.js'
import { thisClassOfCall } from '../../names/overrides.js'
import { isAwaited, isSureToRun, runsForEachItem, runsOnFailure } from './callback-timing.js'
import {
  isAppMethodOfThis,
  isCallbackOfHelper,
  isCallbackOfUnreadCode,
  runsOverrideOrOverload,
  scopeOfCall,
} from './helper-calls.js'
import { localFunctionsIn } from './local-functions.js'
import { payloadAnswers } from './payload-answers.js'
import type { ReplyCall } from './reply-call.js'
import { replyDecoratorOf } from './reply-decorators.js'
import { replyMethods } from './reply-methods.js'
import { type Closure, type ReplyPart, ReplyScope } from './reply-scope.js'
import { advance, hasErrorStatus, isOpen, joinStates, type ReplyState, untouched } from './reply-state.js'
import { afterHandingOver, afterUnknownMethod } from './unread-calls.js'
import { type FunctionExit, walkFlow } from './walk-flow.js'

/** How many functions inside one another are followed. */
const maxDepth = 8

/** The methods that suggest that their receiver is the reply, whatever it is called. */
const typicalReplyMethods = new Set(['send', 'redirect', 'code', 'status', 'type', 'header'])

/** The text of a function that answers somewhere: `reply.code(200).send(`, `raw.end(`. */
const mentionsSending = /\b(?:reply|raw)\b[^\n;]*\.(?:send|redirect|end)\(/

/** Follows the reply through an action, its callbacks, and the functions of the app that get it. */
export class ReplyTrace {
  /** The ways out of the action itself. */
  readonly exits: FunctionExit[]
  /** What is sent through the reply. What the action returns is not among them. */
  readonly answers: Answer[] = []
  /** The methods called on the reply that answer some time later, such as `sendFile`. */
  readonly sendsThrough = new Set<string>()
  /** The places where the reply went to code that could not be followed. */
  readonly lostAt: Node[] = []
  /** The action itself calls `send` or `redirect` in a callback that may run after it has returned. */
  sendsInCallback = false
  /** A status is set that is no constant. */
  computesStatus = false
  /** The reply was followed into a subclass's override or an overloaded function, or through `super`. */
  followsOverride = false

  /** The functions that are being followed, from the outermost inwards. */
  readonly #functionStack: Node[] = []
  /** The calls of the helpers among them. */
  readonly #callStack: CallExpression[] = []
  /** How often the action itself, and not a helper, has called `send` or `redirect`. */
  #sendsByAction = 0
  #payloadCount = 0

  /** `methodsUseReply` says that other methods of the controller may use `this.reply`. */
  constructor(
    body: Node,
    scope: ReplyScope,
    private readonly methodsUseReply: boolean,
  ) {
    this.exits = this.#walkBody(body, scope, untouched)
  }

  #walkBody(body: Node, scope: ReplyScope, start: ReplyState): FunctionExit[] {
    for (const [name, node] of localFunctionsIn(body)) scope.bindClosure(name, { node, scope })
    return walkFlow(body, start, (node, state) => this.#afterNode(node, scope, state))
  }

  #afterNode(node: Node, scope: ReplyScope, state: ReplyState): ReplyState {
    if (is.isCallExpression(node)) return this.#afterCall(node, scope, state)
    if (is.isNewExpression(node)) {
      const getsReply = node.arguments?.some((argument) => scope.holdsReply(argument))
      return getsReply ? this.#loseTrack(node, state) : state
    }
    if (is.isBinaryExpression(node) && node.operatorToken.kind === SyntaxKind.EqualsToken)
      return this.#afterAssignment(node, scope, state)
    if (is.isVariableDeclaration(node)) scope.bindVariable(node)

    const closure = scope.closureOf(node)
    if (closure && isCallbackOfUnreadCode(node, scope))
      return this.#afterCallback(closure, node, scope, state)
    return state
  }

  /** `reply.statusCode = 202` sets the status. After `this.pending = reply`, the reply may go anywhere. */
  #afterAssignment(assignment: BinaryExpression, scope: ReplyScope, state: ReplyState): ReplyState {
    const { left, right } = assignment
    if (scope.partOf(right)) return this.#loseTrack(assignment, state)
    if (!is.isPropertyAccessExpression(left) || left.name.text !== 'statusCode') return state
    if (!scope.partOf(left.expression)) return state

    const statuses = readStatuses(scope.typeOf(right))
    if (statuses) return { ...state, statuses }
    this.computesStatus = true
    return state
  }

  #afterCall(node: CallExpression, scope: ReplyScope, state: ReplyState): ReplyState {
    const called = unwrap(node.expression)
    const isMethod = is.isPropertyAccessExpression(called)
    const name = isMethod ? called.name.text : called.getText()
    const part = isMethod && scope.partOf(called.expression, typicalReplyMethods.has(name))
    if (part) return this.#afterReplyMethod(part, this.#replyCall(node, name, scope), state)

    const closure = scope.closureOf(called)
    if (closure) return this.#afterHelper(closure, node, scope, state)

    const passesReply = node.arguments.some(
      (each) => scope.holdsReply(each) || isCallbackOfHelper(each, scope),
    )
    const mayUseReply = passesReply || (this.methodsUseReply && isAppMethodOfThis(called, scope))
    if (!mayUseReply) return state

    const helper = calledFunction(scope, node)
    if (helper) return this.#afterHelper(this.#helperClosure(helper, node, scope), node, scope, state)
    return passesReply ? afterHandingOver(state, this.#replyCall(node, name, scope)) : state
  }

  /** A helper sees none of its caller's variables, but may run on the same object. */
  #helperClosure(helper: FunctionWithBody, call: CallExpression, caller: ReplyScope): Closure {
    const called = unwrap(call.expression)
    this.followsOverride ||= runsOverrideOrOverload(call, helper, caller)
    const thisClass = thisClassOfCall(caller, called, helper)
    return { node: helper, scope: new ReplyScope(caller.reflector, 'helper', thisClass) }
  }

  #afterReplyMethod(part: ReplyPart, call: ReplyCall, state: ReplyState): ReplyState {
    const { node, name, scope } = call
    const mayBeDecorator = part === 'reply' && !typicalReplyMethods.has(name)
    const decorator = mayBeDecorator && replyDecoratorOf(scope.reflector, node, name)
    if (decorator) return this.#afterDecorator(decorator, call, state)

    const methods = replyMethods[part]
    if (!Object.hasOwn(methods, name)) return part === 'reply' ? afterUnknownMethod(state, call) : state
    const sends = part === 'reply' && (name === 'send' || name === 'redirect')
    if (sends && !scope.isInHelper) this.#sendsByAction++
    return methods[name]!(state, call)
  }

  #afterDecorator(decorator: FunctionWithBody, call: ReplyCall, state: ReplyState): ReplyState {
    const closure = { node: decorator, scope: new ReplyScope(call.scope.reflector, 'decorator') }
    const after = this.#afterHelper(closure, call.node, call.scope, state)
    const alwaysAnswersLater = after.progress.includes('later') && !isOpen(after)
    if (!alwaysAnswersLater) return after
    // The call of such a decorator is noticed at run time, as that of `reply.sendFile` is.
    call.noteLaterSend()
    return advance(state, 'sent')
  }

  /** Follows a call into a function of the app. */
  #afterHelper(helper: Closure, call: CallExpression, caller: ReplyScope, state: ReplyState): ReplyState {
    if (this.#functionStack.length >= maxDepth) {
      const passesReply = call.arguments.some((argument) => caller.holdsReply(argument))
      return passesReply ? this.#loseTrack(call, state) : state
    }
    const scope = scopeOfCall(helper, call, caller)
    this.#callStack.push(call)
    const after = this.#stateOnReturn(helper.node, scope, state)
    this.#callStack.pop()
    if (!after) return state

    const outlivesCall = hasModifier(helper.node, SyntaxKind.AsyncKeyword) && !isAwaited(call, caller)
    return outlivesCall ? this.#afterScheduling(call, state, after) : after
  }

  /** The state in which a function returns. Undefined if it always throws. */
  #stateOnReturn(node: FunctionWithBody, scope: ReplyScope, state: ReplyState): ReplyState | undefined {
    // A function that calls itself until it can answer, as a poller does, does answer in the end.
    if (this.#functionStack.includes(node))
      return mentionsSending.test(node.getText()) ? advance(state, 'sent') : state

    this.#functionStack.push(node)
    const returns = this.#walkBody(node.body, scope, state).filter(({ kind }) => kind === 'return')
    this.#functionStack.pop()
    if (returns.length === 0) return undefined
    return returns.map((exit) => exit.state).reduce(joinStates)
  }

  /** Follows a function that is handed to code which cannot be read. `place` is the `finish` in `setTimeout(finish)`. */
  #afterCallback({ node, scope }: Closure, place: Node, caller: ReplyScope, state: ReplyState): ReplyState {
    const sendsBefore = this.#sendsByAction
    const answersBefore = this.answers.length
    const payloadsBefore = this.#payloadCount
    const after = this.#stateOnReturn(node, scope.inner(node.parameters), state)

    const endsBeforeCaller = isAwaited(place, caller) || runsForEachItem(place)
    // Even an awaited call may settle before it runs the callback that gives the answer.
    const maySendAfterReturn = !endsBeforeCaller || givesUsualAnswer(place, after)
    if (this.#sendsByAction > sendsBefore && maySendAfterReturn) this.sendsInCallback = true

    if (!after) return state
    if (endsBeforeCaller) return joinStates(state, after)
    if (runsOnFailure(place)) return state

    // A deadline or an `onError` may never run. To wait for its answer would leave a request that went well hanging.
    const onlyFails = this.#sentOnlyErrorsSince(payloadsBefore, answersBefore) || hasErrorStatus(after)
    const mayNeverRun = onlyFails || !isSureToRun(place, this.#callStack.at(-1))
    return this.#afterScheduling(place, state, mayNeverRun ? joinStates(state, after) : after)
  }

  /** Payloads are counted beside the answers, since `reply.send(new Error())` adds no answer. */
  #sentOnlyErrorsSince(payloadCount: number, answerCount: number): boolean {
    if (this.#payloadCount === payloadCount) return false
    return this.answers.slice(answerCount).every(({ kind }) => kind === 'error')
  }

  /** The state right after some code was set to run later. That code will end in the state `eventual`. */
  #afterScheduling(node: Node, state: ReplyState, eventual: ReplyState): ReplyState {
    // Its headers and statuses may reach the answer, but it has not answered yet.
    const now = { ...joinStates(state, eventual), progress: state.progress }
    if (!isOpen(state)) return now
    if (!isOpen(eventual)) return advance(now, 'later')

    const answersOnSomePaths = eventual.progress.some(
      (each) => each !== 'open' && !state.progress.includes(each),
    )
    return answersOnSomePaths ? this.#loseTrack(node, now) : now
  }

  #loseTrack(node: Node, state: ReplyState): ReplyState {
    this.lostAt.push(node)
    return advance(state, 'unknown')
  }

  #replyCall(node: CallExpression, name: string, scope: ReplyScope): ReplyCall {
    return {
      node,
      name,
      scope,
      addAnswer: (answer) => this.answers.push(answer),
      readPayload: (payload, state) => {
        this.#payloadCount++
        return payloadAnswers(scope, payload, state)
      },
      noteLaterSend: () => this.sendsThrough.add(name),
      noteComputedStatus: () => {
        this.computesStatus = true
      },
      loseTrack: (state) => this.#loseTrack(node, state),
    }
  }
}

/** Whether a callback always answers, and is neither for a failure nor for each item of a list. */
function givesUsualAnswer(callback: Node, after: ReplyState | undefined): boolean {
  if (!after || isOpen(after)) return false
  return !runsOnFailure(callback) && !runsForEachItem(callback)
}
