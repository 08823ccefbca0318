import { type Answer, isText } from '../../../manifest/answer-node.js'
import type { TypeNode } from '../../../manifest/type-node.js'
import type { Reflector } from '../../checker/reflector.js'
import { readReturnedError } from '../../throws/read-throws.js'
import { answersAt, branches } from '../read-returns.js'
import { isOpen, joinStates, answerHeadersOf, type ReplyState } from './reply-state.js'
import { withHeader } from './set-headers.js'
import type { ReplyTrace } from './reply-trace.js'

/** One way out of an action, and the reply as it is by then. Without an answer, the action returns its reply. */
export interface AnswerPath {
  answer: Answer | undefined
  state: ReplyState
  /** It is a bare `return`, or the end of the body. */
  isBare?: boolean
}

const anyItems: Answer = { kind: 'stream', type: { kind: 'unknown' } }

export function isNothing(answer: Answer): boolean {
  return answer.kind === 'void' ? !answer.status : answer.kind === 'empty' && !answer.null
}

export function answerPathsOf({ exits, scope: { reflector } }: ReplyTrace): AnswerPath[] {
  return exits.flatMap(({ how, expression, state }): AnswerPath[] => {
    if (how === 'yield') return [{ answer: anyItems, state }]
    if (!expression) return [{ answer: { kind: 'empty' }, state, isBare: true }]
    if (how === 'throw') {
      const type = state.headers.length > 0 && reflector.typesAt([expression])[0]
      return type ? readReturnedError(reflector, type, expression).map((answer) => ({ answer, state })) : []
    }
    return branches(expression).flatMap((branch): AnswerPath[] => {
      const answers = answersAt(reflector, branch)
      if (answers.length === 0) return [{ answer: undefined, state }]
      return answers.map((answer) => ({ answer, state: withOwnLabels(state, answer) }))
    })
  })
}

/** Those of `this.json(value, status, headers)`. */
function withOwnLabels(state: ReplyState, { headers = [], mediaTypes, mayBeUnlabelled }: Answer): ReplyState {
  const types = mediaTypes ? [...mediaTypes, ...(mayBeUnlabelled ? state.types : [])] : state.types
  return headers.reduce(withHeader, { ...state, types })
}

function membersOf(reflector: Reflector, node: TypeNode): TypeNode[] {
  const type = node.kind === 'ref' ? reflector.manifest.types[node.id]!.type : node
  return type.kind === 'union' ? type.members : [node]
}

function unlabelled({
  headers: _headers,
  mediaTypes: _types,
  mayBeUnlabelled: _may,
  ...answer
}: Answer): Answer {
  return answer
}

const identityOf = (answer: Answer): string => JSON.stringify(unlabelled(answer))

/** The endings that give an answer. One from a declared type is not among them, so those of its kind stand in. */
function endingsFor(
  reflector: Reflector,
  answer: Answer,
  endings: AnswerPath[],
  isInferred: boolean,
): AnswerPath[] {
  const passing = (test: (other: Answer) => boolean): AnswerPath[] =>
    endings.filter((ending) => ending.answer && test(ending.answer))
  if (isNothing(answer)) return passing(isNothing)
  const statusOf = (each: Answer): unknown => (each as { status?: number }).status
  const holds = (each: Answer, text: boolean): boolean =>
    each.kind !== 'json' ||
    each.type.kind === 'unknown' ||
    membersOf(reflector, each.type).some((member) => isText(member) === text)
  const isAlike = (other: Answer): boolean =>
    other.kind === answer.kind &&
    statusOf(other) === statusOf(answer) &&
    [true, false].some((text) => holds(answer, text) && holds(other, text))
  const isSame = (other: Answer): boolean => identityOf(other) === identityOf(answer)
  if (answer.kind === 'error') return passing(isSame)
  if (isInferred && passing(isSame).length > 0) return passing(isSame)
  const alike = passing(isAlike)
  return alike.length > 0
    ? alike
    : passing((other) => !isNothing(other) && !statusOf(other) && other.kind !== 'error')
}

/** An answer with the headers and content types that reach it, once for each status that does. `isInferred` says that it was read from an expression. */
export function withReplyState(
  reflector: Reflector,
  answer: Answer,
  endings: AnswerPath[],
  isInferred: boolean,
): Answer[] {
  if (answer.kind === 'foreign') return [answer]
  const members = answer.kind === 'json' ? membersOf(reflector, answer.type) : []
  const [texts, others] = [members.filter(isText), members.filter((member) => !isText(member))]
  const isTyped = endings.some(({ state }) => state.types.some(Boolean))
  if (answer.kind === 'json' && isTyped && texts.length > 0 && others.length > 0) {
    const parts = [
      ...texts,
      others.length > 1 ? ({ kind: 'union', members: others } as TypeNode) : others[0]!,
    ]
    return parts.flatMap((type) => withReplyState(reflector, { ...answer, type }, endings, false))
  }
  const found = endingsFor(reflector, answer, endings, isInferred)
  const open = found.filter(({ state }) => isOpen(state))
  if (open.length === 0) return isNothing(answer) && endings.length > 0 ? [] : [answer]
  const hasOwnStatus = 'status' in answer || answer.kind === 'error' || answer.kind === 'undeclared'
  const statusesOf = ({ state, isBare }: AnswerPath): (number | undefined)[] =>
    hasOwnStatus || (answer.kind === 'empty' && !(isBare && !state.statuses.includes(undefined)))
      ? [undefined]
      : state.statuses
  return [...new Set(open.flatMap(statusesOf))].map((status) => {
    const reaching = open.filter((ending) => statusesOf(ending).includes(status))
    const labels = answerHeadersOf(reaching.map(({ state }) => state).reduce(joinStates))
    const base = answer.kind === 'empty' && status ? { kind: 'void' } : unlabelled(answer)
    return { ...base, ...labels, ...(status && { status }) } as Answer
  })
}
