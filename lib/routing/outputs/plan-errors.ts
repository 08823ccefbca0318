import type { Shape } from '../../schema/shape/shape.js'
import type { OutputPlan } from './plan-outputs.js'

/** The errors that one status can have. */
export interface ErrorResponse {
  /** The body that the `errorFormat` option gives. */
  error?: boolean
  details?: Shape
  /** Some error of this status has no details. */
  mayBeBare?: boolean
  /** The route's own `errorHandler` writes the body. */
  hasOwnHandler?: boolean
}

/** Marks each status that the action's errors have. `at` gives the response of a status, and adds it if need be. */
export function planErrors({ action }: OutputPlan, at: (status: number) => ErrorResponse): void {
  for (const answer of action.answers) {
    if (answer.kind === 'error' && answer.status) at(answer.status).error = true
  }
}
