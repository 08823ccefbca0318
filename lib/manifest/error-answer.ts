import type { Warning } from '../diagnostics/warnings.js'
import type { TypeNode } from './type-node.js'

/** An error that an action returns or throws. */
export interface ErrorAnswer {
  kind: 'error'
  /** The status of `this.error`. Format 1 has that of a thrown `HttpError` here too. */
  status?: number
  thrown?: ThrownNode
  /** The type of the `details` that its body has. */
  details?: TypeNode
  /** Set if the error could not be read. It is given at start-up. */
  warning?: Warning
}

/** Only start-up can tell the status of a thrown error, since the `errors` option has a say. */
export interface ThrownNode {
  /** Its class and that one's bases, nearest first: the value id of one of the app's, or else a name. */
  classes: string[]
  /**
   * The error's own `statusCode`, for when that option does not map it.
   * `validation` stands for the `validationStatus` option.
   */
  status?: number | 'validation'
}

/** The errors among the answers of an action. */
export function errorsIn(answers: readonly { kind: string }[]): ErrorAnswer[] {
  return answers.filter((answer): answer is ErrorAnswer => answer.kind === 'error')
}
