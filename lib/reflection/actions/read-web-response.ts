import type { Expression, Node } from 'typescript/ast'
import * as is from 'typescript/ast/is'
import { type Type, TypeFlags } from 'typescript/sync'
import type { Answer } from '../../manifest/answer-node.js'
import { isBuiltIn } from '../checker/known-types.js'
import type { Reflector } from '../checker/reflector.js'
import { readStatuses } from '../checker/read-statuses.js'
import { answerHeadersOf, untouched } from './reply/reply-state.js'
import { ReplyScope } from './reply/reply-scope.js'
import { setHeaders, writtenType } from './reply/set-headers.js'

export function isWebResponse(type: Type): boolean {
  return type.getProperties().some((property) => property.name === 'redirected' && isBuiltIn(property))
}

/** What a `Response` answers. Only one that is made on the spot shows its status and its type. */
export function readWebResponse(reflector: Reflector, node: Node): Answer[] {
  const made = is.isNewExpression(node) || is.isCallExpression(node) ? node : undefined
  const maker = made?.expression.getText()
  const [body, init] = (made?.arguments ?? []) as readonly (Expression | undefined)[]
  const scope = new ReplyScope(reflector)
  const option = (name: string): Type | undefined => {
    const property = init && scope.typeOf(init).getProperty(name)
    const type = property && reflector.checker.getTypeOfSymbol(property)
    return type && writtenType(scope, property.declarations[0]?.resolve(), type)
  }
  const withStatus = (
    given: Type | undefined,
    usual: number,
    answer: Answer & { status?: number },
  ): Answer[] =>
    (given ? readStatuses(given) : [usual])?.map((status) => ({ ...answer, status })) ?? [{ kind: 'foreign' }]

  if (maker === 'Response.redirect') {
    const headers = [{ name: 'Location', type: 'string', always: true } as const]
    return withStatus(init && scope.typeOf(init), 302, { kind: 'void', headers })
  }
  if (maker !== 'Response' && maker !== 'Response.json') return [{ kind: 'foreign' }]
  const headers = option('headers')
  const state = headers ? setHeaders(scope, untouched, headers) : untouched
  const isEmpty = !body || scope.typeOf(body).flags & (TypeFlags.Null | TypeFlags.Undefined)
  const usual = maker === 'Response.json' ? 'application/json' : '*/*'
  const labels = answerHeadersOf({ ...state, types: state.types.map((type) => type ?? usual) })
  return withStatus(option('status'), 200, {
    kind: isEmpty && maker === 'Response' ? 'void' : 'binary',
    ...labels,
  })
}
