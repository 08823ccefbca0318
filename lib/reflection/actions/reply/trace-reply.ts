import {
  type BinaryExpression,
  type CallExpression,
  type Expression,
  type Node,
  SyntaxKind,
} from 'typescript/ast'
import * as is from 'typescript/ast/is'
import type { Answer } from '../../../manifest/answer-node.js'
import { readStatuses } from '../../checker/read-statuses.js'
import type { Reflector } from '../../checker/reflector.js'
import { hasModifier, isFunction, unwrap } from '../../checker/syntax.js'
import { findCallee, findDecorator, type FunctionNode } from './find-helper.js'
import { isAwaited, isForFailure, keepsItsArgument } from './call-sites.js'
import { payloadAnswers } from './payload-answers.js'
import { type Call, neverLater, replyMethods, writeRaw } from './reply-methods.js'
import { advance, isOpen, joinStates, type ReplyState, untouched } from './reply-state.js'
import { type Role, Scope } from './scope.js'
import { type Exit, walkFlow } from './walk-flow.js'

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
  readonly scope: Scope
  readonly exits: Exit[]
  readonly #helpers: Node[] = []
  #ownSends = 0

  /** `sharesReply` says that other methods of the controller may use `this.reply`. */
  constructor(
    private readonly reflector: Reflector,
    body: Node,
    replyParameters: Node[],
    private readonly sharesReply: boolean,
  ) {
    this.scope = new Scope(reflector)
    for (const name of replyParameters) this.scope.bind(name, 'reply')
    this.exits = this.#walk(body, this.scope, untouched)
  }

  #walk(body: Node, scope: Scope, start: ReplyState): Exit[] {
    return walkFlow(body, start, (node, state) => {
      if (is.isCallExpression(node)) return this.#call(node, scope, state)
      if (is.isNewExpression(node) && node.arguments?.some((each) => holdsReply(scope, each)))
        return this.#lose(node, state)
      if (isFunction(node) && (node as FunctionNode).body)
        return this.#callback(node as FunctionNode, scope, state)
      if (is.isVariableDeclaration(node)) scope.declare(node)
      const isAssignment = is.isBinaryExpression(node) && node.operatorToken.kind === SyntaxKind.EqualsToken
      return isAssignment ? this.#assign(node, scope, state) : state
    })
  }

  #assign(node: BinaryExpression, scope: Scope, state: ReplyState): ReplyState {
    const { left, right } = node
    if (scope.roleOf(right)) return this.#lose(node, state)
    const isStatus = is.isPropertyAccessExpression(left) && left.name.text === 'statusCode'
    if (!isStatus || !scope.roleOf(left.expression)) return state
    const statuses = readStatuses(scope.typeOf(right))
    if (!statuses) this.computesStatus = true
    return statuses ? { ...state, statuses } : state
  }

  #call(node: CallExpression, scope: Scope, state: ReplyState): ReplyState {
    const callee = unwrap(node.expression)
    const name = is.isPropertyAccessExpression(callee) ? callee.name.text : callee.getText()
    const receiver = is.isPropertyAccessExpression(callee) ? callee.expression : undefined
    const role = receiver && scope.roleOf(receiver, telling.has(name))
    if (role) return this.#method(role, name, node, scope, state)

    const passesReply = node.arguments.some((each) => holdsReply(scope, each))
    const isOwnMethod = this.sharesReply && receiver?.getText() === 'this' && !ownMethods.has(name)
    if (!passesReply && !isOwnMethod) return state
    const { file, own } = findCallee(this.reflector, node)
    if (own) return this.#enter(own, node, scope, state)
    if (!passesReply) return state
    if (name === 'pipe' || name === 'pipeline') {
      const written = writeRaw(state, this.#callOf(node, name, scope))
      return name === 'pipe' || isAwaited(node, scope) ? written : advance(state, 'later')
    }
    const isOfPlatform = /\/lib\.[\w.]+\.d\.ts$|\/@types\/node\//.test(file)
    if (isOfPlatform && keepsItsArgument(name, node, (each) => holdsReply(scope, each))) {
      this.answers.push({ kind: 'foreign' })
      return advance(state, 'later')
    }
    const onlyWatches = isOfPlatform && /^(?:once|on|finished|log)$/.test(name)
    return onlyWatches || neverLater.test(file) ? state : this.#lose(node, state)
  }

  #method(role: Role, name: string, node: CallExpression, scope: Scope, state: ReplyState): ReplyState {
    const decorator = role === 'reply' && !telling.has(name) && this.#decoratorOf(name, node)
    if (decorator) return this.#enter(decorator, node, scope, state, name)
    if (Object.hasOwn(replyMethods[role], name)) {
      const isEnding = role === 'reply' && (name === 'send' || name === 'redirect')
      if (isEnding && this.#helpers.length === 0) this.#ownSends++
      return replyMethods[role][name]!(state, this.#callOf(node, name, scope))
    }
    const isHarmless = role !== 'reply' || neverLater.test(findCallee(this.reflector, node).file)
    return isHarmless ? state : this.#lose(node, state)
  }

  #decoratorOf(name: string, node: CallExpression): FunctionNode | undefined {
    const isOfPackage = findCallee(this.reflector, node).file.includes('/node_modules/')
    return isOfPackage ? undefined : findDecorator(this.reflector, name)
  }

  #callOf(node: CallExpression, name: string, scope: Scope): Call {
    return {
      node,
      scope,
      answer: (...answers) => void this.answers.push(...answers),
      payloadAnswers: (payload, state) => payloadAnswers(scope, payload, state, this.#helpers.length > 0),
      sendsLater: () => void this.sendsThrough.add(name),
      computesStatus: () => void (this.computesStatus = true),
    }
  }

  #lose(node: Node, state: ReplyState): ReplyState {
    this.lostAt.push(node)
    return advance(state, 'unknown')
  }

  /** `decorator` is the name of the helper, if it is a method of the reply. */
  #enter(
    helper: FunctionNode,
    call: CallExpression,
    outer: Scope,
    state: ReplyState,
    decorator?: string,
  ): ReplyState {
    if (this.#helpers.includes(helper)) return state
    if (this.#helpers.length >= maxDepth) return this.#lose(call, state)
    const scope = new Scope(this.reflector)
    scope.isDecorator = decorator !== undefined
    helper.parameters
      .filter(({ name }) => name.getText() !== 'this')
      .forEach(({ name }, index) => {
        const given = call.arguments[index]
        if (!given) return
        scope.bind(name, outer.roleOf(given))
        scope.given.set(name.getText(), () => outer.typeOf(given))
      })
    this.#helpers.push(helper)
    const after = returned(this.#walk(helper.body, scope, state))
    this.#helpers.pop()
    if (!after) return state
    const runsOn = hasModifier(helper, SyntaxKind.AsyncKeyword) && !isAwaited(call, outer)
    const result = runsOn ? this.#deferred(call, state, after) : after
    if (!decorator || !result.progress.includes('later') || isOpen(result)) return result
    this.sendsThrough.add(decorator)
    return advance(state, 'sent')
  }

  #callback(callback: FunctionNode, outer: Scope, state: ReplyState): ReplyState {
    const sendsBefore = this.#ownSends
    const after = returned(this.#walk(callback.body, outer.inner(callback.parameters), state))
    const isOver = isAwaited(callback, outer)
    // A callback that is sure to answer may outlive the promise of the call that it was given to.
    const isUsualAnswer = after !== undefined && !isOpen(after) && !isForFailure(callback)
    if (this.#ownSends > sendsBefore && (!isOver || isUsualAnswer)) this.sendsInCallback = true
    if (!after) return state
    if (isOver) return joinStates(state, after)
    return isForFailure(callback) ? state : this.#deferred(callback, state, after)
  }

  /** The state once some code has been set to run later, which ends in `after`. */
  #deferred(node: Node, state: ReplyState, after: ReplyState): ReplyState {
    const labelled = { ...joinStates(state, after), progress: state.progress }
    const answers = after.progress.some((each) => each !== 'open' && !state.progress.includes(each))
    if (!isOpen(state) || (isOpen(after) && !answers)) return labelled
    return isOpen(after) ? this.#lose(node, labelled) : advance(labelled, 'later')
  }
}

function returned(exits: Exit[]): ReplyState | undefined {
  const states = exits.filter(({ how }) => how === 'return').map(({ state }) => state)
  return states.length > 0 ? states.reduce(joinStates) : undefined
}

function holdsReply(scope: Scope, argument: Expression): boolean {
  const node = unwrap(argument)
  if (!is.isObjectLiteralExpression(node)) return scope.roleOf(node) !== undefined
  return node.properties.some((property) =>
    is.isShorthandPropertyAssignment(property)
      ? scope.roleOf(property.name as Expression) !== undefined
      : is.isPropertyAssignment(property) && holdsReply(scope, property.initializer),
  )
}
