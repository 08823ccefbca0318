import type { CallExpression, Node, PropertyAccessExpression } from 'typescript/ast'
import * as is from 'typescript/ast/is'
import { TypeFlags } from 'typescript/sync'
import type { Answer } from '../../manifest/answer-node.js'
import { fastifyRole, isBinary } from '../checker/known-types.js'
import type { Reflector } from '../checker/reflector.js'
import { findAll, isFunction } from '../checker/syntax.js'
import { statusesAt } from './read-statuses.js'

export interface ReplyUse {
  answers: Answer[]
  /** Statuses that are set apart from sending; `always` when that happens on every path. */
  statuses: { status: number; always: boolean }[]
  mediaType?: string
  sendsLater?: true
}

type MethodCall = CallExpression & { expression: PropertyAccessExpression }

const replyMethods = new Set(['send', 'redirect', 'code', 'status', 'type', 'header'])

function isMethodCall(node: Node): node is MethodCall {
  return is.isCallExpression(node) && is.isPropertyAccessExpression(node.expression)
}

/** What an action does to its `FastifyReply`. */
export function readReplyUse(reflector: Reflector, body: Node): ReplyUse {
  const use: ReplyUse = { answers: [], statuses: [] }
  const calls = findAll(body, isMethodCall).filter(
    ({ expression }) =>
      replyMethods.has(expression.name.text) &&
      fastifyRole(reflector.checker.getTypeAtLocation(expression.expression)) === 'reply',
  )
  const named = (...names: string[]): MethodCall[] =>
    calls.filter(({ expression }) => names.includes(expression.name.text))
  const encloses = (outer: MethodCall, inner: Node): boolean =>
    outer.expression.pos <= inner.pos && inner.end <= outer.expression.end

  for (const call of named('type', 'header')) {
    const texts = call.arguments.map((each) =>
      is.isStringLiteral(each) ? each.text.toLowerCase() : undefined,
    )
    const value = call.expression.name.text === 'type' ? texts[0] : texts[0] === 'content-type' && texts[1]
    if (value) use.mediaType = value.split(';')[0]!.trim()
  }
  const endings = named('send', 'redirect')
  const direct = findAll(body, isMethodCall, (node) => !isFunction(node))
  if (endings.some((call) => !direct.includes(call))) use.sendsLater = true
  for (const call of named('code', 'status')) {
    if (endings.some((ending) => encloses(ending, call))) continue
    let statement: Node = call
    while (is.isPropertyAccessExpression(statement.parent) || is.isCallExpression(statement.parent))
      statement = statement.parent
    const always = is.isExpressionStatement(statement.parent) && statement.parent.parent === body
    use.statuses.push(
      ...(statusesAt(reflector, call.arguments[0]) ?? []).map((status) => ({ status, always })),
    )
  }
  for (const call of endings) {
    const redirects = call.expression.name.text === 'redirect'
    const code =
      (redirects && call.arguments[1]) ||
      named('code', 'status').find((each) => encloses(call, each))?.arguments[0]
    const earlier =
      use.statuses.length > 0 ? use.statuses.map(({ status }) => status) : [redirects ? 302 : undefined]
    const kind = redirects ? 'void' : payloadKind(reflector, call.arguments[0])
    if (kind === 'text') use.mediaType ??= 'text/plain'
    if (kind === 'json') use.answers.push({ kind: 'undeclared', cause: 'reply', at: reflector.at(call) })
    else
      for (const status of statusesAt(reflector, code) ?? earlier)
        use.answers.push({ kind: kind === 'text' ? 'binary' : kind, status })
  }
  return use
}

/** Whether some path reaches the end of a body without having sent, returned or thrown. */
export function fallsOffItsEnd(node: Node | undefined): boolean {
  if (!node) return true
  if (is.isBlock(node)) return node.statements.every(fallsOffItsEnd)
  if (is.isIfStatement(node)) return fallsOffItsEnd(node.thenStatement) || fallsOffItsEnd(node.elseStatement)
  if (is.isTryStatement(node))
    return [node.tryBlock, node.catchClause?.block ?? node.tryBlock].some(fallsOffItsEnd)
  if (is.isReturnStatement(node) || is.isThrowStatement(node)) return false
  return !findAll(node, isMethodCall).some(
    ({ expression }) =>
      /^(?:send|redirect)$/.test(expression.name.text) && /\b(?:reply|res)\b/.test(expression.getText()),
  )
}

function payloadKind(reflector: Reflector, payload: Node | undefined): 'void' | 'text' | 'binary' | 'json' {
  if (!payload) return 'void'
  const type = reflector.checker.getTypeAtLocation(payload)
  if (type.flags & TypeFlags.StringLike) return 'text'
  return isBinary(type) ? 'binary' : 'json'
}
