/**
 * The client of Shop.
 *
 * Written by `phalcon-openapi client`. Do not edit it: run that command again.
 */

export interface Account {
  id: number
  name: string
}

export interface AddressDto {
  street: string
  city: string
  zip: string
}

export interface AvatarUpload {
  /** A PNG image of at most 512 KiB and 1024 × 1024 pixels. */
  image: Blob
}

export interface CreateOrderRequest {
  orderNumber: string
  shippingAddress: AddressDto
  /** @default [] */
  items?: OrderItemDto[]
}

export interface CreateUserRequest {
  name: string
  email: string
  /** @default null */
  phone?: string | null
  age: number
  /** @default "active" */
  status?: 'active' | 'inactive'
  /** @default null */
  website?: string | null
  /**
   * A day, as a `Date` at midnight UTC.
   *
   * @default null
   */
  birthDate?: Date | null
  /** @default null */
  mobile?: string | null
}

export interface Credentials {
  name: string
  password: string
}

export interface ErrorResponse {
  /** The HTTP status */
  code: number
  message: string
}

export interface Order {
  id: number
  orderNumber: string
  shippingAddress: AddressDto
  items: OrderItemDto[]
  placedAt: Date
}

export interface OrderItemDto {
  sku: string
  quantity: number
}

/** One page of a collection. */
export interface PageOfOrder {
  data: Order[]
  /** The number of items on all pages. */
  total: number
  page: number
  per_page: number
}

/** One page of a collection. */
export interface PageOfUser {
  data: User[]
  /** The number of items on all pages. */
  total: number
  page: number
  per_page: number
}

export interface PartialCreateUserRequest {
  name?: string
  email?: string
  phone?: string | null
  age?: number
  status?: 'active' | 'inactive'
  website?: string | null
  /** A day, as a `Date` at midnight UTC. */
  birthDate?: Date | null
  mobile?: string | null
}

export interface SignUpRequest {
  name: string
  password: string
  /** The password again. */
  passwordConfirmation: string
}

export interface User {
  id: number
  name: string
  email: string
  phone: string | null
  age: number
  status: 'active' | 'inactive'
  website: string | null
  birthDate: string | null
  mobile: string | null
}

export interface ValidationErrorResponse {
  /** The HTTP status */
  code: number
  message: string
  errors: string[]
}

export interface ApiClient {
  /**
   * List users.
   *
   * `GET /users`
   */
  listUsers(input?: CallOptions & {
    query?: {
      /** @default 1 */
      page?: number | undefined
      /** @default 20 */
      limit?: number | undefined
    } | undefined
  }): Promise<
    | ApiSuccess<200, PageOfUser>
    | ApiFailure<422, ValidationErrorResponse>
    | UnlistedFailure<Exclude<AmbientStatus, 422>, ErrorResponse>
  >

  /**
   * Create a user.
   *
   * `POST /users`
   */
  createUser(input: CallOptions & { body: CreateUserRequest }): Promise<
    | ApiSuccess<201, User>
    | ApiFailure<422, ValidationErrorResponse>
    | UnlistedFailure<Exclude<AmbientStatus, 422>, ErrorResponse>
  >

  /**
   * Show a user.
   *
   * `GET /users/{id}`
   */
  getUser(input: CallOptions & { path: { id: number } }): Promise<
    | ApiSuccess<200, User>
    | ApiFailure<404, ErrorResponse>
    | UnlistedFailure<Exclude<AmbientStatus, 404>, ErrorResponse>
  >

  /**
   * Replace a user.
   *
   * `PUT /users/{id}`
   */
  updateUser(input: CallOptions & { path: { id: number }; body: CreateUserRequest }): Promise<
    | ApiSuccess<200, User>
    | ApiFailure<404, ErrorResponse>
    | ApiFailure<422, ValidationErrorResponse>
    | UnlistedFailure<Exclude<AmbientStatus, 404 | 422>, ErrorResponse>
  >

  /**
   * Change some of a user's fields.
   *
   * `PATCH /users/{id}`
   */
  patchUser(input: CallOptions & { path: { id: number }; body: PartialCreateUserRequest }): Promise<
    | ApiSuccess<200, User>
    | ApiFailure<404, ErrorResponse>
    | ApiFailure<422, ValidationErrorResponse>
    | UnlistedFailure<Exclude<AmbientStatus, 404 | 422>, ErrorResponse>
  >

  /**
   * Delete a user.
   *
   * `DELETE /users/{id}`
   */
  deleteUser(input: CallOptions & { path: { id: number } }): Promise<
    | ApiSuccess<204, undefined>
    | ApiFailure<404, ErrorResponse>
    | UnlistedFailure<Exclude<AmbientStatus, 404>, ErrorResponse>
  >

  /**
   * Upload a user's avatar.
   *
   * `PUT /users/{id}/avatar`
   */
  updateUserAvatar(input: CallOptions & { path: { id: number }; body: AvatarUpload }): Promise<
    | ApiSuccess<200, User>
    | ApiFailure<404, ErrorResponse>
    | ApiFailure<422, ValidationErrorResponse>
    | UnlistedFailure<Exclude<AmbientStatus, 404 | 422>, ErrorResponse>
  >

  /**
   * Download a user's avatar.
   *
   * `GET /users/{id}/avatar`
   */
  getUserAvatar(input: CallOptions & { path: { id: number } }): Promise<
    | ApiSuccess<200, Blob>
    | ApiFailure<404, ErrorResponse>
    | UnlistedFailure<Exclude<AmbientStatus, 404>, ErrorResponse>
  >

  /**
   * List orders, the newest first.
   *
   * `GET /orders`
   */
  listOrders(input?: CallOptions & {
    query?: {
      /** @default 1 */
      page?: number | undefined
      /** @default 20 */
      limit?: number | undefined
    } | undefined
  }): Promise<
    | ApiSuccess<200, PageOfOrder>
    | ApiFailure<422, ValidationErrorResponse>
    | UnlistedFailure<Exclude<AmbientStatus, 422>, ErrorResponse>
  >

  /**
   * Place an order.
   *
   * `POST /orders`
   */
  createOrder(input: CallOptions & { body: CreateOrderRequest }): Promise<
    | ApiSuccess<201, Order>
    | ApiFailure<422, ValidationErrorResponse>
    | UnlistedFailure<Exclude<AmbientStatus, 422>, ErrorResponse>
  >

  /**
   * Show an order.
   *
   * `GET /orders/{id}`
   */
  getOrder(input: CallOptions & { path: { id: number } }): Promise<
    | ApiSuccess<200, Order>
    | ApiFailure<404, ErrorResponse>
    | UnlistedFailure<Exclude<AmbientStatus, 404>, ErrorResponse>
  >

  /**
   * Cancel an order.
   *
   * `DELETE /orders/{id}`
   */
  deleteOrder(input: CallOptions & { path: { id: number } }): Promise<
    | ApiSuccess<204, undefined>
    | ApiFailure<401, ErrorResponse>
    | ApiFailure<403, ErrorResponse>
    | ApiFailure<404, ErrorResponse>
    | UnlistedFailure<Exclude<AmbientStatus, 401 | 403 | 404>, ErrorResponse>
  >

  /**
   * Sign up.
   *
   * `POST /accounts`
   */
  createAccount(input: CallOptions & { body: SignUpRequest }): Promise<
    | ApiSuccess<201, Account>
    | ApiFailure<422, ValidationErrorResponse>
    | UnlistedFailure<Exclude<AmbientStatus, 422>, ErrorResponse>
  >

  /**
   * Log in, and get a token for the Authorize button.
   *
   * `POST /accounts/login`
   */
  loginAccount(input: CallOptions & { body: Credentials }): Promise<
    | ApiSuccess<200, { token: string }>
    | ApiFailure<401, ErrorResponse>
    | ApiFailure<422, ValidationErrorResponse>
    | UnlistedFailure<Exclude<AmbientStatus, 401 | 422>, ErrorResponse>
  >

  /**
   * Show the account that the token belongs to.
   *
   * `GET /accounts/me`
   */
  meAccount(input?: CallOptions): Promise<
    | ApiSuccess<200, Account>
    | ApiFailure<401, ErrorResponse>
    | ApiFailure<403, ErrorResponse>
    | UnlistedFailure<Exclude<AmbientStatus, 401 | 403>, ErrorResponse>
  >

  /**
   * Ask what shipping to an address costs.
   *
   * `POST /shipping-quotes`
   */
  quoteShipping(input: CallOptions & { body: AddressDto }): Promise<
    | ApiSuccess<200, { city: string; cents: number }>
    | ApiFailure<422, ValidationErrorResponse>
    | UnlistedFailure<Exclude<AmbientStatus, 422>, ErrorResponse>
  >
}

/** A call gives a result for every status. It rejects if its input cannot be sent, or if the connection fails. */
export function createClient(options: ApiClientOptions = {}): ApiClient {
  return methodsFor(operations, options) as ApiClient
}

/** The payload of each webhook, by its name. */
export interface ApiWebhooks {
  /** An order was placed. */
  'order.placed': Order
}

/** Reads the JSON text of a webhook, with its dates, bigints and bytes. It checks no signature. */
export function parseWebhook<Name extends keyof ApiWebhooks>(name: Name, text: string): ApiWebhooks[Name] {
  return parseJson(text, webhookConverters.get(name)) as ApiWebhooks[Name]
}

// What follows is the same for every API, apart from the tables at the end.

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
type UnlistedFailure<Status extends number, Body> = ApiFailure<
  Status,
  Body | (string & { [Key in Exclude<keyof Body, keyof string>]?: undefined })
>

/** What Fastify, a plugin or a proxy may answer in place of an action. */
type AmbientStatus =
  | (304 | 400 | 401 | 403 | 404 | 405 | 406 | 407 | 408 | 411 | 413 | 414 | 415 | 421 | 426 | 429 | 431)
  | StatusRange<5>

/** `StatusRange<4>` is each number from 400 to 499. */
type StatusRange<First extends number> = NumberIn<`${First}${StatusDigit}${StatusDigit}`>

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
function describeError(body: unknown): string {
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
interface CallOptions {
  headers?: HeaderValues | undefined
  /** Aborts the call, and the stream that it gives. */
  signal?: AbortSignal | undefined
}

interface CallInput extends CallOptions {
  path?: object
  query?: object
  body?: unknown
}

interface OperationPlan {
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
function methodsFor<Name extends string>(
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

type HeaderValue = string | number | boolean | bigint | Date | Uint8Array | null | undefined

/** A header whose value is null or undefined is not sent. */
type HeaderValues = { [name: string]: HeaderValue | readonly HeaderValue[] }

/** A value as text in a URL, a header or a form. */
function textOf(value: unknown, name: string): string {
  if (typeof value === 'string') return wellFormed(value, name)
  if (typeof value === 'boolean' || typeof value === 'bigint' || Number.isFinite(value)) return String(value)
  if (value instanceof Date) return value.toISOString()
  const isObject = typeof value === 'object' && value !== null
  throw new TypeError(`${name} is ${isObject ? 'an object' : String(value)}, which cannot be sent as text.`)
}

function wellFormed(text: string, name: string): string {
  if (!/\p{Surrogate}/u.test(text)) return text
  throw new TypeError(`${name} holds half of a surrogate pair, which UTF-8 cannot spell.`)
}

/** Text with `separator` between the items of a list. */
function joinItems(value: unknown, name: string, separator: string): string {
  if (!Array.isArray(value)) return textOf(value, name)
  const items = value.map((item) => textOf(item, name))
  // In a header, a comma inside quotes separates nothing.
  if (items.some((item) => item.replace(/"[^"]*"/g, '').includes(separator)))
    throw new TypeError(`An item of ${name} holds "${separator}", which separates its items.`)
  return items.join(separator)
}

function addHeaders(headers: Record<string, string>, values: HeaderValues | undefined): void {
  if (!values) return
  if (Symbol.iterator in values) throw new TypeError('Give headers as a plain object.')
  for (const [name, value] of Object.entries(values)) {
    if (value !== undefined && value !== null) headers[name.toLowerCase()] = joinItems(value, name, ',')
  }
}

/** Fills the placeholders of a path. `otherRoutes` match the paths that the server gives to another operation. */
function pathWith(template: string, ...otherRoutes: RegExp[]): (values: object) => string {
  // Fixed texts and names take turns: ['/users/', 'id', ''].
  const parts = template.split(/\{([^}]+)\}/)
  return (values) => {
    const path = parts.map((part, index) => (index % 2 === 0 ? part : pathValueOf(values, part))).join('')
    // A URL drops the segments `.` and `..`, even if they are encoded.
    const hasDots = /\/\.\.?(\/|$)/.test(path)
    if (hasDots || otherRoutes.some((route) => route.test(asRouted(path))))
      throw new TypeError(`The path values lead to ${path}, which is another route than ${template}.`)
    return path
  }
}

function pathValueOf(values: object, name: string): string {
  const text = joinItems((values as Record<string, unknown>)[name], `path.${name}`, ',')
  if (text === '') throw new TypeError(`path.${name} is empty, which would lead to another route.`)
  return encodeURIComponent(text)
}

/** The router decodes all but a slash before it chooses. */
function asRouted(path: string): string {
  return path.replace(/(%(?!2F)[\dA-F]{2})+/g, decodeURIComponent)
}

type FieldEntry = [name: string, value: string | Blob]

/** How one field of a query or a form is spelled. */
type FieldStyle = (name: string, value: unknown) => FieldEntry[]

/** A field that `styles` lacks has the style `others`. */
function entriesOf(
  values: unknown,
  styles: Record<string, FieldStyle>,
  others = repeated,
): FieldEntry[] {
  return Object.entries(values ?? {}).flatMap(([name, value]) => {
    if (value === undefined) return []
    const style = Object.prototype.hasOwnProperty.call(styles, name) ? styles[name] : undefined
    return (style ?? others)(name, value)
  })
}

function urlEncode(entries: FieldEntry[]): string {
  const pairs = entries.map(
    ([name, text]) => `${encodeURIComponent(name)}=${encodeURIComponent(textOf(text, name))}`,
  )
  return pairs.join('&')
}

function queryOf(
  styles: Record<string, FieldStyle> = {},
  others?: FieldStyle,
): (values: object) => string {
  return (values) => urlEncode(entriesOf(values, styles, others))
}

/** `id=1`, and `ids=1&ids=2` for a list. */
function repeated(name: string, value: unknown): FieldEntry[] {
  // To send nothing would say that the field is missing, which may mean something else.
  if (value === null || isEmptyList(value)) {
    const what = value === null ? 'null' : 'an empty list'
    throw new TypeError(`${name} is ${what}, which only JSON can spell for text. Leave it out.`)
  }
  const items: unknown[] = Array.isArray(value) ? value : [value]
  return items.map((item) => [name, textOf(item, name)])
}

function isEmptyList(value: unknown): boolean {
  return Array.isArray(value) && value.length === 0
}

function asFiles(name: string, value: unknown): FieldEntry[] {
  const items: unknown[] = Array.isArray(value) ? value : [value]
  // A file that may be null is null when it is not sent.
  const given = items.filter((item) => item !== null)
  return given.map((item) => [name, isBlob(item) ? item : textOf(item, name)])
}

function isBlob(value: unknown): value is Blob {
  return /^\[object (Blob|File)\]$/.test(Object.prototype.toString.call(value))
}

/** `JSON.stringify`, but it throws for what that would turn into something else, such as `NaN`, a `Map` or bytes. */
function jsonTextOf(value: unknown): string {
  const text = JSON.stringify(value)
  // A replacer is slow, so it runs only if the text has what such values become.
  if (/null|\{(\}|"0":|"type":"Buffer")/.test(text)) JSON.stringify(value, refuseLostValue)
  return text
}

function refuseLostValue(this: Record<string, unknown>, key: string, value: unknown): unknown {
  // `value` is what `toJSON` has made of it, as for a `Buffer`.
  const given = this[key]
  const tag = Object.prototype.toString.call(ArrayBuffer.isView(given) ? given : value)
  const kind = /^\[object (Map|Set|Blob|File|Promise|FormData|ArrayBuffer|\w+Array)\]$/.exec(tag)?.[1]
  const isLostNumber = typeof value === 'number' && !Number.isFinite(value)
  if (!kind && !isLostNumber) return value
  throw new TypeError(
    `${key || 'The value'} is ${kind ? `a ${kind}` : String(value)}, which JSON cannot hold.`,
  )
}

/** `ownType` is the `Content-Type` that the call has named, if any. */
type BodyWriter = (
  value: unknown,
  ownType: string | undefined,
) => { content: unknown; contentType: string; isStream?: boolean }

function jsonBody(mediaType = 'application/json'): BodyWriter {
  return (value, ownType) => ({ content: jsonTextOf(value), contentType: ownType ?? mediaType })
}

/** It is not written with `FormData`, which would turn each line feed of a text into CR LF. */
function multipartBody(styles: Record<string, FieldStyle> = {}, others?: FieldStyle): BodyWriter {
  const quote = (text: string) => `"${text.replace(/["\\]/g, '\\$&').replace(/[\r\n]/g, encodeURIComponent)}"`
  return (value) => {
    const boundary = `form-${crypto.getRandomValues(new Uint32Array(4)).join('-')}`
    const parts = entriesOf(value, styles, others).flatMap(([name, content]) => {
      if (/[\r\n]|%(22|0A|0D)|\[\]$/i.test(name))
        throw new TypeError(`A multipart form cannot have the key ${quote(name)}.`)
      let head = `--${boundary}\r\nContent-Disposition: form-data; name=${quote(name)}`
      if (typeof content !== 'string') {
        head += `; filename=${quote((content as { name?: string }).name ?? 'blob')}`
        head += `\r\nContent-Type: ${content.type || 'application/octet-stream'}`
      }
      return [`${head}\r\n\r\n`, content, '\r\n']
    })
    const content = new Blob([...parts, `--${boundary}--\r\n`])
    return { content, contentType: `multipart/form-data; boundary=${boundary}` }
  }
}

/** Reads the bodies of some media types. */
interface BodyReader {
  takes(mediaType: string): boolean
  /** It rejects only if the connection fails. */
  read(response: Response): Promise<unknown>
  /** Makes the body from the text that `read` gave. It throws if that text is not what the document says. */
  parse?(text: string): unknown
}

async function resultOf(
  response: Response,
  responses: Record<string, BodyReader[]>,
): Promise<ApiResult> {
  const { status, headers } = response
  const listed = responses[status] ?? responses[`${Math.floor(status / 100)}XX`]
  const mediaType = mediaTypeOf(headers.get('content-type') ?? '')
  const reader = (listed ?? responses['default'])?.find((each) => each.takes(mediaType))
  const unlisted = 'The document does not list this status.'
  if (!reader) {
    const wrongType = `The document has no body of the type "${mediaType}" for this status.`
    const issue = response.ok && !listed ? unlisted : wrongType
    return { ok: false, status, body: await response.text(), headers, issue }
  }

  let body = await reader.read(response)
  try {
    if (reader.parse) body = reader.parse(body as string)
  } catch (error) {
    return { ok: false, status, body, headers, issue: (error as Error).message }
  }
  if (!response.ok) return { ok: false, status, body, headers }
  if (listed) return { ok: true, status, body, headers }
  return { ok: false, status, body, headers, issue: unlisted }
}

/** `text/csv` for `text/CSV; charset=utf-8`. */
function mediaTypeOf(contentType: string): string {
  return contentType.replace(/\s*;.*/, '').toLowerCase()
}

function isJsonType(mediaType: string): boolean {
  return mediaType.endsWith('/json') || mediaType.endsWith('+json')
}

function parseJson(text: string, converter: Converter | undefined): unknown {
  const json: unknown = JSON.parse(text)
  return converter ? converter.convert(json, 'read') : json
}

function readJson(converter?: Converter): BodyReader {
  return {
    takes: isJsonType,
    read: (response) => response.text(),
    parse: (text) => parseJson(text, converter),
  }
}

/** Whether a media type is `declared`, or is in that range. */
function isWithinType(mediaType: string, declared: string): boolean {
  if (declared === '*/*') return true
  return declared.endsWith('/*') ? mediaType.startsWith(declared.slice(0, -1)) : mediaType === declared
}

function readBlob(declared: string): BodyReader {
  return { takes: (mediaType) => isWithinType(mediaType, declared), read: (response) => response.blob() }
}

function readNothing(): BodyReader {
  return {
    takes: () => true,
    read: (response) => response.text(),
    parse(text) {
      if (text === '' || text === 'null') return undefined
      throw new TypeError('The document has no body for this status.')
    },
  }
}

/** `read` is from JSON to the client's types, and `write` is back. */
type ConvertDirection = 'read' | 'write'

/** Converts the dates, bigints and bytes in a value, and leaves the rest as it is. It never changes its argument. */
interface Converter {
  convert(value: unknown, direction: ConvertDirection): unknown
}

function isRecord(value: unknown): value is Record<string, unknown> {
  return Object.prototype.toString.call(value) === '[object Object]'
}

/** `others` is for the keys that `fields` lacks. */
function objectOf(fields: Record<string, Converter>, others?: Converter): Converter {
  const byName = new Map(Object.entries(fields))
  return {
    convert(value, direction) {
      if (!isRecord(value)) return value
      const copy = { ...value }
      for (const key of Object.keys(copy)) {
        const converter = byName.get(key) ?? others
        if (converter) copy[key] = converter.convert(copy[key], direction)
      }
      return copy
    },
  }
}

/** `first` is for the first items of a tuple. */
function arrayOf(items: Converter, first: Converter[] = []): Converter {
  return {
    convert(value, direction) {
      if (!Array.isArray(value)) return value
      return value.map((item, index) => (first[index] ?? items).convert(item, direction))
    },
  }
}

/** A type that is text in JSON. */
interface TextFormat<Value = unknown> {
  name: string
  pattern: RegExp
  holds(value: unknown): value is Value
  read(text: string): Value
  write(value: Value): string
}

type FormatConverter = Converter & { format: TextFormat }

function converterFor<Value>(format: TextFormat<Value>): FormatConverter {
  return {
    format,
    convert(value, direction) {
      if (direction === 'write') return format.holds(value) ? format.write(value) : value
      if (typeof value !== 'string') return value
      if (format.pattern.test(value)) return format.read(value)
      throw new TypeError(`${JSON.stringify(value.slice(0, 100))} is no ${format.name}.`)
    },
  }
}

function isDate(value: unknown): value is Date {
  return Object.prototype.toString.call(value) === '[object Date]'
}

function isoTextOf(date: Date): string {
  if (Number.isNaN(date.getTime())) throw new TypeError('An invalid Date cannot be sent.')
  return date.toISOString()
}

function parseDate(text: string): Date {
  const date = new Date(text)
  if (Number.isNaN(date.getTime())) throw new TypeError(`"${text}" is no date.`)
  return date
}

const asDateTime = converterFor<Date>({
  name: 'date-time',
  pattern: /^(\d{4}|[+-]\d{6})-\d\d-\d\d[T ]\d\d:\d\d:\d\d(\.\d+)?(Z|[+-]\d\d(:?\d\d)?)$/i,
  holds: isDate,
  read: parseDate,
  write: isoTextOf,
})

/** A day is a `Date` at midnight UTC. */
const asDay = converterFor<Date>({
  name: 'day',
  pattern: /^(\d{4}|[+-]\d{6})-\d\d-\d\d$/,
  holds: isDate,
  read: parseDate,
  write(date) {
    const [day = '', time] = isoTextOf(date).split('T')
    if (time === '00:00:00.000Z') return day
    // Its day in UTC may not be the day that its maker saw.
    throw new TypeError(
      `A day must be at midnight UTC, as new Date('${day}') is, but this one is at ${time}.`,
    )
  },
})

const createUserRequestConverter: Converter = objectOf({ birthDate: asDay })

const partialCreateUserRequestConverter: Converter = objectOf({ birthDate: asDay })

const orderConverter: Converter = objectOf({ placedAt: asDateTime })

const pageOfOrderConverter: Converter = objectOf({ data: arrayOf(orderConverter) })

const webhookConverters = new Map<string, Converter>([['order.placed', orderConverter]])

const operations: Record<keyof ApiClient, OperationPlan> = {
  listUsers: {
    method: 'GET',
    path: '/users',
    query: queryOf(),
    responses: { 200: [readJson()], 422: [readJson()], default: [readJson()] },
  },
  createUser: {
    method: 'POST',
    path: '/users',
    input: objectOf({ body: createUserRequestConverter }),
    body: jsonBody(),
    responses: { 201: [readJson()], 422: [readJson()], default: [readJson()] },
  },
  getUser: {
    method: 'GET',
    path: pathWith('/users/{id}'),
    responses: { 200: [readJson()], 404: [readJson()], default: [readJson()] },
  },
  updateUser: {
    method: 'PUT',
    path: pathWith('/users/{id}'),
    input: objectOf({ body: createUserRequestConverter }),
    body: jsonBody(),
    responses: {
      200: [readJson()],
      404: [readJson()],
      422: [readJson()],
      default: [readJson()],
    },
  },
  patchUser: {
    method: 'PATCH',
    path: pathWith('/users/{id}'),
    input: objectOf({ body: partialCreateUserRequestConverter }),
    body: jsonBody(),
    responses: {
      200: [readJson()],
      404: [readJson()],
      422: [readJson()],
      default: [readJson()],
    },
  },
  deleteUser: {
    method: 'DELETE',
    path: pathWith('/users/{id}'),
    responses: { 204: [readNothing()], 404: [readJson()], default: [readJson()] },
  },
  updateUserAvatar: {
    method: 'PUT',
    path: pathWith('/users/{id}/avatar'),
    body: multipartBody({ image: asFiles }),
    responses: {
      200: [readJson()],
      404: [readJson()],
      422: [readJson()],
      default: [readJson()],
    },
  },
  getUserAvatar: {
    method: 'GET',
    path: pathWith('/users/{id}/avatar'),
    responses: { 200: [readBlob('image/png')], 404: [readJson()], default: [readJson()] },
  },
  listOrders: {
    method: 'GET',
    path: '/orders',
    query: queryOf(),
    responses: {
      200: [readJson(pageOfOrderConverter)],
      422: [readJson()],
      default: [readJson()],
    },
  },
  createOrder: {
    method: 'POST',
    path: '/orders',
    body: jsonBody(),
    responses: { 201: [readJson(orderConverter)], 422: [readJson()], default: [readJson()] },
  },
  getOrder: {
    method: 'GET',
    path: pathWith('/orders/{id}'),
    responses: { 200: [readJson(orderConverter)], 404: [readJson()], default: [readJson()] },
  },
  deleteOrder: {
    method: 'DELETE',
    path: pathWith('/orders/{id}'),
    responses: {
      204: [readNothing()],
      401: [readJson()],
      403: [readJson()],
      404: [readJson()],
      default: [readJson()],
    },
  },
  createAccount: {
    method: 'POST',
    path: '/accounts',
    body: jsonBody(),
    responses: { 201: [readJson()], 422: [readJson()], default: [readJson()] },
  },
  loginAccount: {
    method: 'POST',
    path: '/accounts/login',
    body: jsonBody(),
    responses: {
      200: [readJson()],
      401: [readJson()],
      422: [readJson()],
      default: [readJson()],
    },
  },
  meAccount: {
    method: 'GET',
    path: '/accounts/me',
    responses: {
      200: [readJson()],
      401: [readJson()],
      403: [readJson()],
      default: [readJson()],
    },
  },
  quoteShipping: {
    method: 'POST',
    path: '/shipping-quotes',
    body: jsonBody(),
    responses: { 200: [readJson()], 422: [readJson()], default: [readJson()] },
  },
}
