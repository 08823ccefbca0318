import type { Labels } from '../../../manifest/answer-node.js'
import { type HeaderNode, joinHeaders } from '../../../manifest/header-node.js'

/** Whether an answer has been given: not yet, already, from a callback, or perhaps by code that cannot be read. */
export type SendProgress = 'open' | 'sent' | 'later' | 'unknown'

/** What may have been done to the reply, over all the paths that lead to one point of an action. */
export interface ReplyState {
  headers: HeaderNode[]
  /** Undefined stands for a path that sets none. */
  types: (string | undefined)[]
  statuses: (number | undefined)[]
  progress: SendProgress[]
}

export const untouched: ReplyState = {
  headers: [],
  types: [undefined],
  statuses: [undefined],
  progress: ['open'],
}

const union = <Item>(a: Item[], b: Item[]): Item[] => [...new Set([...a, ...b])]

export function joinStates(a: ReplyState, b: ReplyState): ReplyState {
  if (a === b) return a
  return {
    headers: joinHeaders(a.headers, b.headers),
    types: union(a.types, b.types),
    statuses: union(a.statuses, b.statuses),
    progress: union(a.progress, b.progress),
  }
}

/** A path that has answered stays as it is. */
export function advance(state: ReplyState, to: SendProgress): ReplyState {
  const next = state.progress.map((each) => (each === 'open' || each === 'unknown' ? to : each))
  return { ...state, progress: union(next, []) }
}

export function isOpen({ progress }: ReplyState): boolean {
  return progress.includes('open') || progress.includes('unknown')
}

export function isFailing({ statuses }: ReplyState): boolean {
  return statuses.every((status) => status !== undefined && status >= 400)
}

export function answerHeadersOf({ headers, types }: ReplyState): Labels {
  const mediaTypes = types.filter((type) => type !== undefined)
  return {
    ...(headers.length > 0 && { headers }),
    ...(mediaTypes.length > 0 && { mediaTypes }),
    ...(mediaTypes.length > 0 && types.includes(undefined) && { mayBeUnlabelled: true }),
  }
}
