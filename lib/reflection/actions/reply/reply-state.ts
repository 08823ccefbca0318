import type { AnswerHeaders } from '../../../manifest/answer-node.js'
import { type HeaderNode, joinHeaders } from '../../../manifest/header-node.js'

/**
 * How far one path has come with its answer.
 * - `open`: nothing is sent yet.
 * - `sent`: it has answered.
 * - `later`: a callback will answer.
 * - `unknown`: code that cannot be read got the reply, and may answer.
 */
export type SendProgress = 'open' | 'sent' | 'later' | 'unknown'

/**
 * What may have been done to the reply, over all the paths that lead to one point of an action.
 * After `if (isNew) reply.code(201)`, the statuses are `[201, undefined]`: undefined stands for a path that sets none.
 */
export interface ReplyState {
  headers: HeaderNode[]
  mediaTypes: (string | undefined)[]
  statuses: (number | undefined)[]
  progress: SendProgress[]
}

export const untouched: ReplyState = {
  headers: [],
  mediaTypes: [undefined],
  statuses: [undefined],
  progress: ['open'],
}

const distinct = <Item>(items: Item[]): Item[] => [...new Set(items)]

/** The state where two paths meet, as after an `if`. */
export function joinStates(a: ReplyState, b: ReplyState): ReplyState {
  if (a === b) return a
  return {
    headers: joinHeaders(a.headers, b.headers),
    mediaTypes: distinct([...a.mediaTypes, ...b.mediaTypes]),
    statuses: distinct([...a.statuses, ...b.statuses]),
    progress: distinct([...a.progress, ...b.progress]),
  }
}

export function mayBeUnanswered(progress: SendProgress): boolean {
  return progress === 'open' || progress === 'unknown'
}

/** Whether some path may not have answered yet. */
export function isOpen({ progress }: ReplyState): boolean {
  return progress.some(mayBeUnanswered)
}

/** Moves the paths that have not answered on to `next`. The others stay as they are. */
export function advance(state: ReplyState, next: SendProgress): ReplyState {
  const progress = state.progress.map((each) => (mayBeUnanswered(each) ? next : each))
  return { ...state, progress: distinct(progress) }
}

/** Whether every path has set a status of 400 or more. */
export function hasErrorStatus({ statuses }: ReplyState): boolean {
  return statuses.every((status) => status !== undefined && status >= 400)
}

/** Gives a content type to the paths that have set none. */
export function withDefaultMediaType(state: ReplyState, fallback: string): ReplyState {
  return { ...state, mediaTypes: distinct(state.mediaTypes.map((type) => type ?? fallback)) }
}

/** The headers and content types of a state, in the form that an answer has in the manifest. */
export function answerHeadersOf(state: ReplyState): AnswerHeaders {
  const result: AnswerHeaders = {}
  if (state.headers.length > 0) result.headers = state.headers

  const mediaTypes = state.mediaTypes.filter((type) => type !== undefined)
  if (mediaTypes.length === 0) return result
  result.mediaTypes = mediaTypes
  if (state.mediaTypes.includes(undefined)) result.mayBeUnlabelled = true
  return result
}
