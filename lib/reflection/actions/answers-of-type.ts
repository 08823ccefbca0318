import type { Node } from 'typescript/ast'
import { type Type, TypeFlags, type TypeReference } from 'typescript/sync'
import type { Answer, AnswerHeaders } from '../../manifest/answer-node.js'
import type { TypeNode } from '../../manifest/type-node.js'
import {
  fastifyRole,
  isBinary,
  isBuiltIn,
  isBuiltInNamed,
  isErrorBody,
  isJsonResponse,
} from '../checker/known-types.js'
import { readStatuses } from '../checker/read-statuses.js'
import type { Reflector } from '../checker/reflector.js'
import { intersectionMembers, unionMembers } from '../checker/type-parts.js'
import { readErrorBody } from '../throws/read-details.js'
import { readReturnedError } from '../throws/read-throws.js'
import { withCompileErrors, withErrorsBehind } from '../types/broken/with-compile-errors.js'
import { withInferredAnyWarning } from '../types/inferred-any.js'
import { readType } from '../types/read-type.js'
import { readMembers, unionParts } from '../types/read-union.js'
import { followAliases, type WrittenType, writtenTypeArgument } from '../types/written-type.js'
import { awaitedTypes } from './awaited-types.js'
import { itemTypeOf, writtenItemType } from './item-type.js'
import { isWebResponse, readWebResponse } from './read-web-response.js'
import { ReplyScope } from './reply/reply-scope.js'
import { answerHeadersOf, untouched } from './reply/reply-state.js'
import { setHeaders } from './reply/set-headers.js'

/**
 * What returning a value of this type answers. `User | null | NotFound` gives three answers: JSON, an empty one
 * and an error. `node` is the returned expression, or else the action, and `written` is its declared return type.
 */
export function answersOfType(reflector: Reflector, type: Type, node: Node, written?: WrittenType): Answer[] {
  const writtenValue = written && withoutPromise(reflector, written)
  const answers = awaitedTypes(reflector, type)
    .flatMap((awaited) => answersOfValue(reflector, awaited, node, writtenValue))
    .map((answer) => withCheckedType(reflector, answer, type, node))
  if (answers.length > 0 || !written) return answers
  // A declared type gives no answer if it is `never`, and an error may have made it that.
  const declared = withErrorsBehind(reflector, { kind: 'never' }, [written.node])
  return declared.broken ? [{ kind: 'json', type: declared }] : []
}

/**
 * Adds a warning to an answer whose type has an error, or holds an `any` that the app did not write, such as that of
 * `JSON.parse`. `node` has the type `type`.
 */
export function withCheckedType(reflector: Reflector, answer: Answer, type: Type, node: Node): Answer {
  const checked = (sent: TypeNode): TypeNode =>
    withCompileErrors(reflector, withInferredAnyWarning(reflector, sent, node), type, node)
  if ('type' in answer) return { ...answer, type: checked(answer.type) }
  if (answer.kind !== 'error' || !answer.details) return answer
  return { ...answer, details: checked(answer.details) }
}

/** `User` for `Promise<User>`. */
function withoutPromise(reflector: Reflector, written: WrittenType): WrittenType {
  return writtenTypeArgument(followAliases(reflector, written), 'Promise') ?? written
}

/** The members of a union that are plain data make one JSON answer together. Each other member has its own. */
function answersOfValue(
  reflector: Reflector,
  type: Type,
  node: Node,
  written: WrittenType | undefined,
): Answer[] {
  const members = unionMembers(type)
  const nonData = new Map<Type, Answer[]>()
  for (const member of members) {
    const answers = nonDataAnswers(reflector, member, node, written)
    if (answers) nonData.set(member, answers)
  }
  if (nonData.size === 0) return [{ kind: 'json', type: readType(reflector, type, written) }]

  const otherAnswers = [...nonData.values()].flat()
  if (nonData.size === members.length) return otherAnswers
  const data = membersExcept(type, (member) => nonData.has(member))
  const writtenUnion = written && followAliases(reflector, written)
  return [{ kind: 'json', type: readMembers(reflector, data, writtenUnion) }, ...otherAnswers]
}

/** In `Status | null`, the union `Status` stays whole and keeps its name, unless a member of its own is left out. */
function membersExcept(union: Type, isLeftOut: (member: Type) => boolean): Type[] {
  return unionParts(union).flatMap((part) => {
    const members = unionMembers(part)
    if (!members.some(isLeftOut)) return [part]
    return members.filter((member) => !isLeftOut(member))
  })
}

/** The answers for a type that is not itself the JSON of the response. Undefined for one that is. */
function nonDataAnswers(
  reflector: Reflector,
  type: Type,
  node: Node,
  written: WrittenType | undefined,
): Answer[] | undefined {
  if (type.flags & TypeFlags.Never) return []
  if (type.flags & TypeFlags.Void) return [{ kind: 'void' }]
  if (type.flags & TypeFlags.Undefined) return [{ kind: 'empty' }]
  if (type.flags & TypeFlags.Null) return [{ kind: 'empty', null: true }]
  if (!isObjectLike(type)) return undefined

  const symbol = type.getSymbol()
  if (isJsonResponse(symbol) && type.isTypeReference()) return jsonResponseAnswers(reflector, type, node)
  if (symbol?.name === 'Array') return undefined
  // What `return reply` answers is found by following the reply.
  if (fastifyRole(type) === 'reply') return []
  if (isError(type)) return readReturnedError(reflector, type, node)
  if (isWebResponse(type)) return readWebResponse(reflector, node)
  const answer = streamOrBytesAnswer(reflector, type, written)
  return answer && [answer]
}

function isObjectLike(type: Type): boolean {
  return type.isObjectType() || type.isIntersectionType()
}

/** `Pick<Error, 'stack'>` and `{ ...error }` have an error's members too, but are plain data. */
function isError(type: Type): boolean {
  return intersectionMembers(type).some((member) => {
    // The checker calls the types that have no name `__type` and `__object`.
    const isAnonymous = member.getSymbol()?.name.startsWith('__')
    return !isAnonymous && member.getProperties().some((property) => isBuiltInNamed(property, 'stack'))
  })
}

function streamOrBytesAnswer(reflector: Reflector, type: Type, written?: WrittenType): Answer | undefined {
  if (!isObjectLike(type)) return undefined
  const item = itemTypeOf(reflector, type)
  if (item) return { kind: 'stream', type: readType(reflector, item, writtenItemType(reflector, written)) }
  if (isBinary(type) || isTypedArray(type)) return { kind: 'binary' }
  return undefined
}

function isTypedArray(type: Type): boolean {
  if (!type.getSymbol()?.name.endsWith('Array')) return false
  return isBuiltIn(type.getProperty('byteOffset'))
}

/** `this.json(…)` and `this.error(…)` give a `JsonResponse<Body, Status, Headers>`. */
function jsonResponseAnswers(reflector: Reflector, response: TypeReference, node: Node): Answer[] {
  const [body, status, headersType] = reflector.memo(jsonResponseAnswers, response.id, () =>
    reflector.checker.getTypeArguments(response),
  )
  const headers = headersOfType(reflector, headersType)
  return bodyAnswers(reflector, body!, status!, node).map((answer) => ({ ...answer, ...headers }))
}

function headersOfType(reflector: Reflector, headers: Type | undefined): AnswerHeaders {
  if (!headers) return {}
  return answerHeadersOf(setHeaders(new ReplyScope(reflector), untouched, headers))
}

function bodyAnswers(reflector: Reflector, body: Type, statusType: Type, node: Node): Answer[] {
  // Without a status, the action's own applies.
  const statuses = statusType.flags & TypeFlags.Undefined ? [undefined] : readStatuses(statusType)
  if (isErrorBody(body.getSymbol())) return readErrorBody(reflector, body, statuses)
  if (!statuses) return [{ kind: 'undeclared', cause: 'status', at: reflector.at(node) }]

  const answer = answerWithBody(reflector, body)
  return statuses.map((status) => (status ? { ...answer, status } : answer))
}

function answerWithBody(reflector: Reflector, body: Type): Answer {
  if (body.flags & (TypeFlags.Undefined | TypeFlags.Void)) return { kind: 'void' }
  return streamOrBytesAnswer(reflector, body) ?? { kind: 'json', type: readType(reflector, body) }
}
