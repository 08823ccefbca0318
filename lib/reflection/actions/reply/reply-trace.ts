import { type BinaryExpression, type CallExpression, type Node, SyntaxKind } from 'typescript/ast'
import * as is from 'typescript/ast/is'
import type { Answer } from '../../../manifest/answer-node.js'
import { readStatuses } from '../../checker/read-statuses.js'
import type { Reflector } from '../../checker/reflector.js'
import { findAll, hasModifier, isFunction, unwrap } from '../../checker/syntax.js'
import { findCallee, findDecorator, type FunctionNode } from './find-helper.js'
import {
  isAwaited,
  isForFailure,
  isForItems,
  isHandedOn,
  isSureToRun,
  keepsItsArgument,
  localName,
} from './callback-timing.js'
import { payloadAnswers } from './payload-answers.js'
import { type ReplyCall, neverLater, replyMethods, writeRaw } from './reply-methods.js'
import { advance, isFailing, isOpen, joinStates, type ReplyState, untouched } from './reply-state.js'
import { type Closure, type ReplyPart, ReplyScope } from './reply-scope.js'
import { type FunctionExit, walkFlow } from './walk-flow.js'

const maxDepth = 8
const telling = new Set(['send', 'redirect', 'code', 'status', 'type', 'header'])
const ownMethods = new Set(['json', 'error', 'notFound', 'paginate'])

/** Follows the reply through an action, its callbacks, and the functions of the app that get it. */
export class ReplyTrace {
  readonly answers: Answer[] = []
  readonly sendsThrough = new Set<string>()
  /** The calls that got the reply, and could not be followed. */
  readonly lostAt: Node[] = []
  /** The action itself calls `send` or `redirect` in a callback that may run after it has returned. */
  sendsInCallback = false
  computesStatus = false
  readonly scope: ReplyScope
  readonly exits: FunctionExit[]
  readonly #running: Node[] = []
  /** The calls of the helpers that are being followed. */
  readonly #calls: CallExpression[] = []
  #ownSends = 0
  #payloads = 0

  /** `sharesReply` says that other methods of the controller may use `this.reply`. */
  constructor(
    private readonly reflector: Reflector,
    body: Node,
    replyParameters: Node[],
    private readonly sharesReply: boolean,
  ) {
    this.scope = new ReplyScope(reflector)
    this.scope.isHelper = false
    for (const name of replyParameters) this.scope.bind(name, 'reply')
    this.exits = this.#walk(body, this.scope, untouched)
  }

  #walk(body: Node, scope: ReplyScope, start: ReplyState): FunctionExit[] {
    for (const node of findAll(
      body,
      (each): each is FunctionNode => localName(each) !== undefined,
      (each) => !isFunction(each),
    ))
      if (node.body) scope.closures.set(localName(node)!, { node, scope })
    return walkFlow(body, start, (node, state) => {
      if (is.isCallExpression(node)) return this.#call(node, scope, state)
      if (is.isNewExpression(node) && node.arguments?.some((each) => scope.holdsReply(each)))
        return this.#lose(node, state)
      const closure = scope.closureOf(node)
      if (closure) {
        const runsElsewhere = localName(node) || !isHandedOn(node) || this.#goesToHelper(node, scope)
        return runsElsewhere ? state : this.#callback(closure, node, scope, state)
      }
      if (is.isVariableDeclaration(node)) scope.declare(node)
      const isAssignment = is.isBinaryExpression(node) && node.operatorToken.kind === SyntaxKind.EqualsToken
      return isAssignment ? this.#assign(node, scope, state) : state
    })
  }

  #assign(node: BinaryExpression, scope: ReplyScope, state: ReplyState): ReplyState {
    const { left, right } = node
    if (scope.roleOf(right)) return this.#lose(node, state)
    const isStatus = is.isPropertyAccessExpression(left) && left.name.text === 'statusCode'
    if (!isStatus || !scope.roleOf(left.expression)) return state
    const statuses = readStatuses(scope.typeOf(right))
    if (!statuses) this.computesStatus = true
    return statuses ? { ...state, statuses } : state
  }

  #call(node: CallExpression, scope: ReplyScope, state: ReplyState): ReplyState {
    const callee = unwrap(node.expression)
    const name = is.isPropertyAccessExpression(callee) ? callee.name.text : callee.getText()
    const receiver = is.isPropertyAccessExpression(callee) ? callee.expression : undefined
    const role = receiver && scope.roleOf(receiver, telling.has(name))
    if (role) return this.#method(role, name, node, scope, state)

    const local = scope.closureOf(callee)
    if (local) return this.#enter(local, node, scope, state)

    const passesReply = node.arguments.some(
      (each) => scope.holdsReply(each) || this.#goesToHelper(each, scope),
    )
    const isOwnMethod = this.sharesReply && receiver?.getText() === 'this' && !ownMethods.has(name)
    if (!passesReply && !isOwnMethod) return state
    const { file, own } = findCallee(this.reflector, node)
    if (own) return this.#enter({ node: own, scope: new ReplyScope(this.reflector) }, node, scope, state)
    if (!passesReply) return state
    if (name === 'pipe' || name === 'pipeline') {
      const written = writeRaw(state, this.#callOf(node, name, scope))
      return name === 'pipe' || isAwaited(node, scope) ? written : advance(state, 'later')
    }
    const isOfPlatform = /\/lib\.[\w.]+\.d\.ts$|\/@types\/node\//.test(file)
    if (isOfPlatform && name === 'delete' && state.progress.includes('later'))
      return this.#lose(node, {
        ...state,
        progress: state.progress.map((each) => (each === 'later' ? 'open' : each)),
      })
    const onlyMarks = isOfPlatform && receiver && scope.typeOf(receiver).getSymbol()?.name === 'WeakSet'
    if (onlyMarks) return state
    if (isOfPlatform && keepsItsArgument(name, node, (each) => scope.holdsReply(each))) {
      this.answers.push({ kind: 'foreign' })
      return advance(state, 'later')
    }
    const onlyWatches = isOfPlatform && /^(?:once|on|finished|log)$/.test(name)
    return onlyWatches || neverLater.test(file) ? state : this.#lose(node, state)
  }

  #method(
    role: ReplyPart,
    name: string,
    node: CallExpression,
    scope: ReplyScope,
    state: ReplyState,
  ): ReplyState {
    const decorator = role === 'reply' && !telling.has(name) && this.#decoratorOf(name, node)
    if (decorator) {
      const around = Object.assign(new ReplyScope(this.reflector), { isDecorator: true })
      const after = this.#enter({ node: decorator, scope: around }, node, scope, state)
      if (!after.progress.includes('later') || isOpen(after)) return after
      this.sendsThrough.add(name)
      return advance(state, 'sent')
    }
    if (Object.hasOwn(replyMethods[role], name)) {
      const isEnding = role === 'reply' && (name === 'send' || name === 'redirect')
      if (isEnding && !scope.isHelper) this.#ownSends++
      return replyMethods[role][name]!(state, this.#callOf(node, name, scope))
    }
    const isHarmless = role !== 'reply' || neverLater.test(findCallee(this.reflector, node).file)
    return isHarmless ? state : this.#lose(node, state)
  }

  #decoratorOf(name: string, node: CallExpression): FunctionNode | undefined {
    const isOfPackage = findCallee(this.reflector, node).file.includes('/node_modules/')
    return isOfPackage ? undefined : findDecorator(this.reflector, name)
  }

  #callOf(node: CallExpression, name: string, scope: ReplyScope): ReplyCall {
    return {
      node,
      scope,
      answer: (...answers) => void this.answers.push(...answers),
      payloadAnswers: (payload, state) => {
        this.#payloads++
        return payloadAnswers(scope, payload, state, scope.isHelper)
      },
      sendsLater: () => void this.sendsThrough.add(name),
      computesStatus: () => void (this.computesStatus = true),
    }
  }

  #lose(node: Node, state: ReplyState): ReplyState {
    this.lostAt.push(node)
    return advance(state, 'unknown')
  }

  /** A helper gives this callback to a function of the app, which shows when it is called. */
  #goesToHelper(node: Node, scope: ReplyScope): boolean {
    const { parent } = node
    if (!scope.isHelper || !scope.closureOf(node) || !is.isCallExpression(parent)) return false
    return findCallee(this.reflector, parent).own !== undefined
  }

  #enter(
    { node, scope: around }: Closure,
    call: CallExpression,
    outer: ReplyScope,
    state: ReplyState,
  ): ReplyState {
    if (this.#running.length >= maxDepth)
      return call.arguments.some((each) => outer.holdsReply(each)) ? this.#lose(call, state) : state
    const scope = around.inner(node.parameters)
    node.parameters
      .filter(({ name }) => name.getText() !== 'this')
      .forEach(({ name }, index) => {
        const given = call.arguments[index]
        if (!given) return
        scope.bind(name, outer.roleOf(given))
        scope.given.set(name.getText(), () => outer.typeOf(given))
        if (this.#goesToHelper(given, outer)) scope.closures.set(name.getText(), outer.closureOf(given)!)
      })
    this.#calls.push(call)
    const after = this.#run(node, scope, state)
    this.#calls.pop()
    if (!after) return state
    const runsOn = hasModifier(node, SyntaxKind.AsyncKeyword) && !isAwaited(call, outer)
    return runsOn ? this.#deferred(call, state, after) : after
  }

  /** The state in which a function returns, if it ever does. */
  #run(node: FunctionNode, scope: ReplyScope, state: ReplyState): ReplyState | undefined {
    // A function that calls itself until it can answer does answer in the end.
    if (this.#running.includes(node))
      return /\b(?:reply|raw)\b[^\n;]*\.(?:send|redirect|end)\(/.test(node.getText())
        ? advance(state, 'sent')
        : state
    this.#running.push(node)
    const returns = this.#walk(node.body, scope, state).filter(({ how }) => how === 'return')
    this.#running.pop()
    return returns.length > 0 ? returns.map((exit) => exit.state).reduce(joinStates) : undefined
  }

  /** `callback` is where the function is handed on. */
  #callback({ node, scope }: Closure, callback: Node, outer: ReplyScope, state: ReplyState): ReplyState {
    const sendsBefore = this.#ownSends
    const [answersBefore, payloadsBefore] = [this.answers.length, this.#payloads]
    const after = this.#run(node, scope.inner(node.parameters), state)
    const isOver = isAwaited(callback, outer) || isForItems(callback)
    // A callback that is sure to answer may outlive the promise of the call that it was given to.
    const isUsualAnswer =
      after !== undefined && !isOpen(after) && !isForFailure(callback) && !isForItems(callback)
    if (this.#ownSends > sendsBefore && (!isOver || isUsualAnswer)) this.sendsInCallback = true
    if (!after) return state
    if (isOver) return joinStates(state, after)
    if (isForFailure(callback)) return state
    // A deadline or an `onError` stands by. To wait for its answer would leave a request that went well hanging.
    // A plain `Error` is a payload that adds no answer.
    const sendsErrors =
      this.#payloads > payloadsBefore &&
      this.answers.slice(answersBefore).every(({ kind }) => kind === 'error')
    const standsBy = sendsErrors || isFailing(after) || !isSureToRun(callback, this.#calls.at(-1))
    return this.#deferred(callback, state, standsBy ? joinStates(state, after) : after)
  }

  /** The state once some code has been set to run later, which ends in `after`. */
  #deferred(node: Node, state: ReplyState, after: ReplyState): ReplyState {
    const labelled = { ...joinStates(state, after), progress: state.progress }
    const answers = after.progress.some((each) => each !== 'open' && !state.progress.includes(each))
    if (!isOpen(state) || (isOpen(after) && !answers)) return labelled
    return isOpen(after) ? this.#lose(node, labelled) : advance(labelled, 'later')
  }
}
