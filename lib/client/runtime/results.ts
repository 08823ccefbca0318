/** An answer with a 2xx status, which is what the document says. */
export interface ApiSuccess<Status extends number, Body> {
  ok: true
  status: Status
  body: Body
  headers: Headers
}

/** Any other answer. */
export interface ApiFailure<Status extends number, Body> {
  ok: false
  status: Status
  body: Body
  headers: Headers
  /** Why the answer is not what the document says, as with a proxy's HTML. If it cannot be read, `body` is its text. */
  issue?: string
}

export type ApiResult = ApiSuccess<number, unknown> | ApiFailure<number, unknown>

/** An answer whose status the operation does not list. Its body may be a proxy's text, which has no fields. */
export type UnlistedFailure<Status extends number, Body> = ApiFailure<
  Status,
  Body | (string & { [Key in Exclude<keyof Body, keyof string>]?: undefined })
>

/** What Fastify, a plugin or a proxy may answer in place of an action. */
export type AmbientStatus =
  | (304 | 400 | 401 | 403 | 404 | 405 | 406 | 407 | 408 | 411 | 413 | 414 | 415 | 421 | 426 | 429 | 431)
  | StatusRange<5>

/** `StatusRange<4>` is each number from 400 to 499. */
export type StatusRange<First extends number> = NumberIn<`${First}${StatusDigit}${StatusDigit}`>

type StatusDigit = 0 | 1 | 2 | 3 | 4 | 5 | 6 | 7 | 8 | 9

type NumberIn<Digits> = Digits extends `${infer Value extends number}` ? Value : never

/** What `unwrap` throws. */
export class ResponseError extends Error {
  override name = 'ResponseError'
  readonly status: number
  readonly body: unknown
  readonly headers: Headers

  constructor({ status, body, headers, issue }: ApiFailure<number, unknown>) {
    super(`The server answered ${status}. ${issue ?? describeError(body)}`.trim())
    this.status = status
    this.body = body
    this.headers = headers
  }
}

/** The start of an error's body, for a message. */
export function describeError(body: unknown): string {
  const withoutBigints = (_key: string, value: unknown) => (typeof value === 'bigint' ? String(value) : value)
  const text = typeof body === 'string' ? body : JSON.stringify(body, withoutBigints)
  return (text ?? '').slice(0, 500)
}

/** The body of a successful result. Any other result is thrown, as a `ResponseError`. */
export function unwrap<Given extends ApiResult>(result: Given): Extract<Given, { ok: true }>['body'] {
  const answer: ApiResult = result
  if (answer instanceof Promise) throw new TypeError('Await the call before you unwrap its result.')
  if (!answer.ok) throw new ResponseError(answer)
  return answer.body
}
