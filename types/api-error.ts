/**
 * What an `errorFormat` class is constructed with. Its second argument is the request.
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
  issues: {
    path: (string | number)[]
    message: string
    /** The key of its default message, such as `minLength`. The plugin always sets it. */
    code?: string
    /** The values that the message is about, such as `{ min: 2 }`. The plugin always sets it. */
    params?: Record<string, unknown>
  }[]
  details?: unknown
}
