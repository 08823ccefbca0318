import type { Warning } from '../diagnostics/warnings.js'
import type { ErrorAnswer } from './error-answer.js'
import type { HeaderNode } from './header-node.js'
import type { TypeNode } from './type-node.js'

/** What an action's body and return type say of its answers. */
export interface ActionAnswers {
  answers: Answer[]
  /** The answers come from a declared return type, so their shapes may overlap. */
  declared?: true
  /** It returns nothing, and calls `reply.send` from a callback. */
  sendsLater?: true
  /** The methods that it calls on its reply which answer some time later, such as `sendFile`. */
  sendsThrough?: string[]
  /** It sets a status that is no constant, or gives its reply to code that cannot be read. */
  anyStatus?: 'computed' | 'unknown'
  /** Format 1 only: the content type that the action sets on its reply. */
  mediaType?: string
  /** What is doubtful about its answers. */
  answerWarnings?: AnswerWarning[]
}

export type AnswerWarning = Omit<Warning, 'place'>

/** What is set on the reply by the time of an answer. */
export interface AnswerHeaders {
  headers?: HeaderNode[]
  /** The content types that may have been set. One that is no constant is the wildcard. */
  mediaTypes?: string[]
  /** Some path sets none of them. */
  mayBeUnlabelled?: true
}

/** One way in which an action can end. Without `status`, it uses the action's own. */
export type Answer = AnswerHeaders &
  (
    | { kind: 'json'; type: TypeNode; status?: number }
    /** JSON that a function of the app sends through the reply that it was given. */
    | { kind: 'sent'; type: TypeNode; status?: number }
    /** An async iterable, whose items have this type. */
    | { kind: 'stream'; type: TypeNode; status?: number }
    | { kind: 'binary' | 'void'; status?: number }
    | ErrorAnswer
    /** Any status with any content, such as a fetched `Response`. With `status`, it is the app's own 404. */
    | { kind: 'foreign'; status?: number }
    /** A returned null or undefined. */
    | { kind: 'empty'; null?: true }
    /** JSON through `reply.send`, or with a status that is not a literal. Without `traced`, its status was not read. */
    | { kind: 'undeclared'; cause: 'reply' | 'status'; at: string; status?: number; traced?: true }
  )

export function isValue(answer: Answer): answer is Answer & { kind: 'json' | 'binary' | 'stream' } {
  return answer.kind === 'json' || answer.kind === 'binary' || answer.kind === 'stream'
}

export function isText(node: TypeNode): boolean {
  return node.kind === 'string' || (node.kind === 'enum' && typeof node.values[0] === 'string')
}
