import type { Node } from 'typescript/ast'
import { type Type, TypeFlags } from 'typescript/sync'
import type { Answer } from '../../manifest/answer-node.js'
import { fastifyRole, isBinary, isBuiltIn, isErrorBody, isJsonResponse } from '../checker/known-types.js'
import type { Reflector } from '../checker/reflector.js'
import { readErrorBody } from '../throws/read-details.js'
import { readReturnedError } from '../throws/read-throws.js'
import { readType } from '../types/read-type.js'
import { readMembers, unionParts } from '../types/read-union.js'
import { writtenTypeArgument, followAliases, type WrittenType } from '../types/written-type.js'
import { writtenItemType, itemsOf } from './read-items.js'
import { readStatuses } from '../checker/read-statuses.js'
import { isWebResponse, readWebResponse } from './read-web-response.js'
import { answerHeadersOf, untouched } from './reply/reply-state.js'
import { ReplyScope } from './reply/reply-scope.js'
import { setHeaders } from './reply/set-headers.js'

/** A reply is a thenable, so the checker's own awaited type would lose it. */
export function awaited(reflector: Reflector, type: Type): Type[] {
  if (type.isUnionType()) {
    const parts = type.getTypes()
    const settled = parts.flatMap((part) => awaited(reflector, part))
    return settled.length === parts.length && settled.every((each, index) => each === parts[index])
      ? [type]
      : settled
  }
  if (!type.isObjectType() && !type.isIntersectionType()) return [type]
  return reflector.memo(awaited, type.id, () => {
    const symbol = type.getSymbol()
    if (symbol?.name === 'Promise' && isBuiltIn(symbol) && type.isTypeReference()) {
      return awaited(reflector, reflector.checker.getTypeArguments(type)[0]!)
    }
    if (isJsonResponse(symbol) || symbol?.name === 'Array') return [type]
    const isThenable = type.getProperties().some(({ name }) => name === 'then') && !fastifyRole(type)
    return [isThenable ? (reflector.checker.getAwaitedType(type) ?? type) : type]
  })
}

/** What returning a value of this type answers. */
export function answersOf(reflector: Reflector, returned: Type, node: Node, written?: WrittenType): Answer[] {
  const hint = written && (writtenTypeArgument(followAliases(reflector, written), 'Promise') ?? written)
  return awaited(reflector, returned).flatMap((type) => {
    const flat = type.isUnionType() ? type.getTypes() : [type]
    const special = flat.map((part) => specialAnswers(reflector, part, node, hint))
    const others = special.flatMap((answers) => answers ?? [])
    if (special.every(Boolean)) return others
    if (special.every((answers) => !answers)) return [{ kind: 'json', type: readType(reflector, type, hint) }]
    const values = unionParts(type)
      .flatMap((part) =>
        part.isUnionType() && part.getTypes().some((each) => special[flat.indexOf(each)])
          ? part.getTypes()
          : [part],
      )
      .filter((part) => !special[flat.indexOf(part)])
    return [
      { kind: 'json', type: readMembers(reflector, values, hint && followAliases(reflector, hint)) },
      ...others,
    ]
  })
}

/** The answers for a type that is not itself the JSON of the response. */
function specialAnswers(
  reflector: Reflector,
  type: Type,
  node: Node,
  hint?: WrittenType,
): Answer[] | undefined {
  if (type.flags & TypeFlags.Never) return []
  if (type.flags & TypeFlags.Void) return [{ kind: 'void' }]
  if (type.flags & TypeFlags.Undefined) return [{ kind: 'empty' }]
  if (type.flags & TypeFlags.Null) return [{ kind: 'empty', null: true }]
  if (!type.isObjectType() && !type.isIntersectionType()) return undefined
  const symbol = type.getSymbol()
  if (isJsonResponse(symbol) && type.isTypeReference()) {
    const [body, status, headers] = reflector.memo(specialAnswers, type.id, () =>
      reflector.checker.getTypeArguments(type),
    )
    const labels =
      headers?.isObjectType() || headers?.isUnionType() || headers?.isIntersectionType()
        ? answerHeadersOf(setHeaders(new ReplyScope(reflector), untouched, headers))
        : {}
    return responseAnswers(reflector, body!, status!, node).map((answer) => ({ ...answer, ...labels }))
  }
  if (symbol?.name === 'Array') return undefined
  if (fastifyRole(type) === 'reply') return []
  if (isError(type)) return readReturnedError(reflector, type, node)
  if (isWebResponse(type)) return readWebResponse(reflector, node)
  const answer = contentAnswer(reflector, type, hint)
  return answer && [answer]
}

/** The answer for a body that is not one JSON value. */
function contentAnswer(reflector: Reflector, type: Type, hint?: WrittenType): Answer | undefined {
  if (!type.isObjectType() && !type.isIntersectionType()) return undefined
  const items = itemsOf(reflector, type)
  if (items) return { kind: 'stream', type: readType(reflector, items, writtenItemType(reflector, hint)) }
  return isBinary(type) || isTypedArray(type) ? { kind: 'binary' } : undefined
}

function isTypedArray(type: Type): boolean {
  return (type.getSymbol()?.name ?? '').endsWith('Array') && isBuiltIn(type.getProperty('byteOffset'))
}

function responseAnswers(reflector: Reflector, body: Type, status: Type, node: Node): Answer[] {
  const statuses = status.flags & TypeFlags.Undefined ? [undefined] : readStatuses(status)
  if (isErrorBody(body.getSymbol())) return readErrorBody(reflector, body, statuses)
  if (!statuses) return [{ kind: 'undeclared', cause: 'status', at: reflector.at(node) }]
  const isMissing = body.flags & (TypeFlags.Undefined | TypeFlags.Void)
  const answer: Answer = isMissing
    ? { kind: 'void' }
    : (contentAnswer(reflector, body) ?? { kind: 'json', type: readType(reflector, body) })
  return statuses.map((each) => (each ? { ...answer, status: each } : answer))
}

/** `Pick<Error, 'stack'>` and `{ ...error }` have its members too, but are plain data. */
function isError(type: Type): boolean {
  const parts = type.isIntersectionType() ? type.getTypes() : [type]
  return parts.some(
    (part) =>
      !part.getSymbol()?.name.startsWith('__') &&
      part.getProperties().some((property) => property.name === 'stack' && isBuiltIn(property)),
  )
}
