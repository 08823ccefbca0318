import type { BodyWriter } from './bodies.js'
import type { Converter } from './converters.js'
import { addHeaders, type HeaderValues } from './parameters.js'
import { type BodyReader, resultOf } from './readers.js'
import type { ApiResult } from './results.js'

export interface ApiClientOptions {
  /** What each path is added to, such as `https://example.com/api`. Without it, a browser uses the page's origin. */
  baseUrl?: string | URL | undefined
  /** Headers for every call. A function runs before each call, and may be async. */
  headers?: HeaderValues | (() => HeaderValues | Promise<HeaderValues>) | undefined
  /** In place of the global `fetch`. */
  fetch?: ((url: string, init: RequestInit) => Promise<Response>) | undefined
  /** With `'include'`, a browser sends its cookies to another origin too. */
  credentials?: 'omit' | 'same-origin' | 'include' | undefined
}

/** What every call takes. */
export interface CallOptions {
  headers?: HeaderValues | undefined
  /** Aborts the call, and the stream that it gives. */
  signal?: AbortSignal | undefined
}

interface CallInput extends CallOptions {
  path?: object
  query?: object
  body?: unknown
}

export interface OperationPlan {
  method: string
  path: string | ((values: object) => string)
  /** Turns the dates, bigints and bytes of a call's input into text. */
  input?: Converter
  query?: (values: object) => string
  headers?: (values: HeaderValues) => HeaderValues
  body?: BodyWriter
  accept?: string
  /** A redirect that the document lists is a result, and is not followed. */
  redirect?: 'manual'
  /** By status, by a range such as `4XX`, or `default`. */
  responses: Record<string, BodyReader[]>
}

/** A method for each operation. */
export function methodsFor<Name extends string>(
  operations: Record<Name, OperationPlan>,
  options: ApiClientOptions,
): Record<Name, unknown> {
  const baseUrl = String(options.baseUrl ?? '').replace(/\/+$/, '')
  const methods = Object.entries<OperationPlan>(operations).map(([name, operation]) => [
    name,
    (input: CallInput = {}) => callOperation(operation, input, baseUrl, options),
  ])
  return Object.fromEntries(methods)
}

async function callOperation(
  operation: OperationPlan,
  given: CallInput,
  baseUrl: string,
  options: ApiClientOptions,
): Promise<ApiResult> {
  const input = operation.input ? (operation.input.convert(given, 'write') as CallInput) : given
  const path = typeof operation.path === 'string' ? operation.path : operation.path(input.path ?? {})
  const query = input.query && operation.query?.(input.query)

  const headers: Record<string, string> = {}
  // `fetch` takes time over each member of this, so it has only those that differ from the default.
  const init: RequestInit & { duplex?: 'half' } = {}
  addHeaders(headers, typeof options.headers === 'function' ? await options.headers() : options.headers)
  // The body says what its type is, unless this one call names another.
  delete headers['content-type']
  if (operation.accept) headers['accept'] = operation.accept
  addHeaders(headers, input.headers && operation.headers ? operation.headers(input.headers) : input.headers)
  if (operation.body && input.body !== undefined) {
    const { content, contentType, isStream } = operation.body(input.body, headers['content-type'])
    init.body = content as NonNullable<RequestInit['body']>
    headers['content-type'] = contentType
    if (isStream) init.duplex = 'half'
  }
  if (operation.method !== 'GET') init.method = operation.method
  if (Object.keys(headers).length > 0) init.headers = headers
  if (input.signal) init.signal = input.signal
  if (operation.redirect) init.redirect = operation.redirect
  if (options.credentials) init.credentials = options.credentials

  const send = options.fetch ?? fetch
  const response = await send(query ? `${baseUrl}${path}?${query}` : baseUrl + path, init)
  return resultOf(response, operation.responses)
}
