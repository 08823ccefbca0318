/**
 * What an `errorFormat` class is constructed with.
 *
 * @example
 * class ErrorBody {
 *   reason: string
 *   constructor(error: ApiError) {
 *     this.reason = error.message
 *   }
 * }
 */
export interface ApiError {
  status: number
  message: string
  /** What is wrong with the request, field by field. */
  issues: { path: (string | number)[]; message: string }[]
  details?: unknown
}
