import { type Answer, isText } from '../../../manifest/answer-node.js'
import type { TypeNode } from '../../../manifest/type-node.js'
import type { Reflector } from '../../checker/reflector.js'
import { type AnswerPath, isNothing } from './answer-paths.js'
import { membersOfNode, pathsGiving, withoutHeaders } from './matching-paths.js'
import { answerHeadersOf, isOpen, joinStates } from './reply-state.js'

/**
 * An answer with what was set on the reply on the way to it: once for each status, with the headers and content
 * types that go with that status. `isInferred` says that it was read from an expression, and not from a declared type.
 */
export function withReplyState(
  reflector: Reflector,
  answer: Answer,
  paths: AnswerPath[],
  isInferred: boolean,
): Answer[] {
  if (answer.kind === 'foreign') return [answer]
  const parts = splitOffText(reflector, answer, paths)
  if (parts) return parts.flatMap((part) => withReplyState(reflector, part, paths, false))

  const openPaths = pathsGiving(reflector, answer, paths, isInferred).filter(({ state }) => isOpen(state))
  if (openPaths.length === 0) {
    // In `reply.send(text); return`, the `return` is no second, empty answer.
    const isAlreadyAnswered = isNothing(answer) && paths.length > 0
    return isAlreadyAnswered ? [] : [answer]
  }

  const statuses = new Set(openPaths.flatMap((path) => statusesOn(path, answer)))
  return [...statuses].map((status) => {
    const pathsWithStatus = openPaths.filter((path) => statusesOn(path, answer).includes(status))
    const headers = answerHeadersOf(pathsWithStatus.map(({ state }) => state).reduce(joinStates))
    if (!status) return { ...withoutHeaders(answer), ...headers }
    if (answer.kind === 'empty') return { kind: 'void', ...headers, status }
    return { ...withoutHeaders(answer), ...headers, status }
  })
}

/**
 * Where an action sets a content type, `string | Report` is two answers, since the text may go out as `text/csv`
 * and the object as JSON. Undefined if the answer stays whole.
 */
function splitOffText(reflector: Reflector, answer: Answer, paths: AnswerPath[]): Answer[] | undefined {
  if (answer.kind !== 'json') return undefined
  const setsMediaType = paths.some(({ state }) => state.mediaTypes.some(Boolean))
  if (!setsMediaType) return undefined

  const members = membersOfNode(reflector, answer.type)
  const texts = members.filter(isText)
  const others = members.filter((member) => !isText(member))
  if (texts.length === 0 || others.length === 0) return undefined
  const rest: TypeNode = others.length > 1 ? { kind: 'union', members: others } : others[0]!
  return [...texts, rest].map((type) => ({ ...answer, type }))
}

/** The statuses that the reply gives an answer on one path. Undefined leaves the answer as it is. */
function statusesOn(path: AnswerPath, answer: Answer): (number | undefined)[] {
  return takesStatusOfReply(answer, path) ? path.state.statuses : [undefined]
}

function takesStatusOfReply(answer: Answer, { state, isBareReturn }: AnswerPath): boolean {
  if ('status' in answer) return false
  if (answer.kind === 'error' || answer.kind === 'undeclared') return false
  if (answer.kind !== 'empty') return true
  // `reply.code(304); return` is a 304. A returned `undefined` or `null` means "not found", whatever was set.
  const alwaysSetsStatus = !state.statuses.includes(undefined)
  return Boolean(isBareReturn) && alwaysSetsStatus
}
