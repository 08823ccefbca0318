import type { Node } from 'typescript/ast'
import * as is from 'typescript/ast/is'
import { type Type, TypeFlags } from 'typescript/sync'
import type { Answer } from '../../manifest/answer-node.js'
import { isBuiltInNamed } from '../checker/known-types.js'
import { readStatuses } from '../checker/read-statuses.js'
import type { Reflector } from '../checker/reflector.js'
import { callArguments } from '../names/expression-syntax.js'
import { ReplyScope } from './reply/reply-scope.js'
import { answerHeadersOf, untouched, withDefaultMediaType } from './reply/reply-state.js'
import { propertyValueType, setHeaders } from './reply/set-headers.js'

/** Whether a type is the `Response` of `fetch`. A member decides, so that a subclass counts too. */
export function isWebResponse(type: Type): boolean {
  return type.getProperties().some((property) => isBuiltInNamed(property, 'redirected'))
}

/** What a `Response` answers. Only one that is made on the spot shows its status and its content type. */
export function readWebResponse(reflector: Reflector, node: Node): Answer[] {
  if (!is.isNewExpression(node) && !is.isCallExpression(node)) return [{ kind: 'foreign' }]
  const scope = new ReplyScope(reflector)
  const [first, second] = callArguments(node)!
  switch (node.expression.getText()) {
    case 'Response.redirect':
      return redirectAnswers(scope, second)
    case 'Response.json':
      return answersWithOptions(scope, 'binary', 'application/json', second)
    case 'Response':
      return answersWithOptions(scope, isEmptyBody(scope, first) ? 'void' : 'binary', '*/*', second)
    default:
      return [{ kind: 'foreign' }]
  }
}

/** `Response.redirect(url, status)` */
function redirectAnswers(scope: ReplyScope, status: Node | undefined): Answer[] {
  const redirect: Answer = { kind: 'void', headers: [{ name: 'Location', type: 'string', always: true }] }
  return withStatuses(redirect, status && scope.typeOf(status), 302)
}

/** `options` is the second argument of `new Response(body, { status, headers })`. */
function answersWithOptions(
  scope: ReplyScope,
  kind: 'void' | 'binary',
  defaultMediaType: string,
  options: Node | undefined,
): Answer[] {
  const headers = optionType(scope, options, 'headers')
  const state = headers ? setHeaders(scope, untouched, headers) : untouched
  const answer: Answer = { kind, ...answerHeadersOf(withDefaultMediaType(state, defaultMediaType)) }
  return withStatuses(answer, optionType(scope, options, 'status'), 200)
}

function isEmptyBody(scope: ReplyScope, body: Node | undefined): boolean {
  if (!body) return true
  return Boolean(scope.typeOf(body).flags & (TypeFlags.Null | TypeFlags.Undefined))
}

function optionType(scope: ReplyScope, options: Node | undefined, name: string): Type | undefined {
  if (!options) return undefined
  const property = scope.typeOf(options).getProperty(name)
  return property && propertyValueType(scope, property)
}

/** An answer once for each status that a type allows. With a computed status, it may be anything. */
function withStatuses(answer: Answer, statusType: Type | undefined, defaultStatus: number): Answer[] {
  const statuses = statusType ? readStatuses(statusType) : [defaultStatus]
  if (!statuses) return [{ kind: 'foreign' }]
  return statuses.map((status) => ({ ...answer, status }))
}
