import type { Warning } from '../diagnostics/warnings.js'
import type { ErrorAnswer } from './error-answer.js'
import type { HeaderNode } from './header-node.js'
import type { TypeNode } from './type-node.js'

/** What an action's body and return type say of its answers. */
export interface ActionAnswers {
  answers: Answer[]
  /**
   * The action has a written return type.
   * A value may then fit several of its members, which is an error between inferred ones.
   */
  declared?: true
  /** It returns nothing, and calls `reply.send` from a callback. */
  sendsLater?: true
  /** The methods that it calls on its reply which answer some time later, such as `sendFile`. */
  sendsThrough?: string[]
  /** It sets a status that is no constant, or gives its reply to code that cannot be read. */
  anyStatus?: 'computed' | 'unknown'
  /** Its reply was followed into an override or an overload, which decides the code of its warnings. */
  followsOverride?: true
  /** Format 1 only: the content type that the action sets on its reply. */
  mediaType?: string
  /** The warnings about its answers, which get the action's place. */
  answerWarnings?: AnswerWarning[]
}

export type AnswerWarning = Omit<Warning, 'place'>

/** The headers and the content type that an action has set on its reply by the time of an answer. */
export interface AnswerHeaders {
  headers?: HeaderNode[]
  /** The content types that may have been set. One that is no constant is the wildcard. */
  mediaTypes?: string[]
  /** Some way through the action reaches the answer without setting a content type. */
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
    /**
     * An answer that other code makes, such as a fetched `Response`, with any status and content.
     * With `status`, it is the app's not-found handler.
     */
    | { kind: 'foreign'; status?: number }
    /** A returned null or undefined. */
    | { kind: 'empty'; null?: true }
    /**
     * An answer that needs `@ApiResponse` to be documented. The `cause` is `reply` for JSON that goes through
     * `reply.send`, and `status` for a status that is no literal. `traced` says that its status is known.
     */
    | { kind: 'undeclared'; cause: 'reply' | 'status'; at: string; status?: number; traced?: true }
  )

/** Whether the answer is a body that the action returns. */
export function isValue(answer: Answer): answer is Answer & { kind: 'json' | 'binary' | 'stream' } {
  return answer.kind === 'json' || answer.kind === 'binary' || answer.kind === 'stream'
}

export function isText(node: TypeNode): boolean {
  return node.kind === 'string' || (node.kind === 'enum' && typeof node.values[0] === 'string')
}

/**
 * The code of a warning about an action's answers. Apps started under `strict: true` before overrides and overloads
 * were followed, so what is found in those must not stop them.
 */
export function answerWarningCode(
  { followsOverride }: { followsOverride?: boolean },
  usual: Warning['code'],
): Warning['code'] {
  return followsOverride ? 'UNREAD_OVERRIDE' : usual
}
