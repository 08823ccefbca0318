/**
 * The client of Conduit.
 *
 * Written by `phalcon-openapi client`. Do not edit it: run that command again.
 */

export interface ArticleList {
  articles: ArticlePreview[]
  /** How many there are on all pages together. */
  articlesCount: number
}

export interface ArticlePreview {
  slug: string
  title: string
  description: string
  tagList: string[]
  createdAt: Date
  updatedAt: Date
  favorited: boolean
  favoritesCount: number
  author: Profile
}

export interface ArticleView {
  slug: string
  title: string
  description: string
  body: string
  tagList: string[]
  createdAt: Date
  updatedAt: Date
  favorited: boolean
  favoritesCount: number
  author: Profile
}

export interface CommentView {
  id: number
  body: string
  createdAt: Date
  updatedAt: Date
  author: Profile
}

export interface Credentials {
  email: string
  password: string
}

/** Why a request was refused. */
export interface ErrorBody {
  errors: { body: string[] }
}

export interface NewArticle {
  title: string
  description: string
  body: string
  /** @default [] */
  tagList?: string[]
}

export interface NewComment {
  body: string
}

export interface NewUser {
  username: string
  email: string
  password: string
}

export interface PartialArticleText {
  title?: string
  description?: string
  body?: string
}

/** A user, as others see it. */
export interface Profile {
  following: boolean
  username: string
  bio: string
  image: string
}

/** One field at least. */
export interface UserChanges {
  bio?: string
  image?: string
  username?: string
  email?: string
  password?: string
}

/** A user, as that user sees it. */
export interface UserView {
  username: string
  email: string
  bio: string
  image: string
  token: string
}

export interface ApiClient {
  /**
   * List articles, the newest first.
   *
   * `GET /articles`
   */
  listArticles(input?: CallOptions & {
    query?: {
      /**
       * How many articles to pass over.
       *
       * @default 0
       */
      offset?: number | undefined
      /** @default 20 */
      limit?: number | undefined
      tag?: string | undefined
      /** The name of the user who wrote them. */
      author?: string | undefined
      /** The name of a user who has favorited them. */
      favorited?: string | undefined
    } | undefined
  }): Promise<
    | ApiSuccess<200, ArticleList>
    | ApiFailure<401, ErrorBody>
    | ApiFailure<422, ErrorBody>
    | UnlistedFailure<Exclude<AmbientStatus, 401 | 422>, ErrorBody>
  >

  /**
   * Publish an article.
   *
   * `POST /articles`
   */
  createArticle(input: CallOptions & { body: { article: NewArticle } }): Promise<
    | ApiSuccess<201, { article: ArticleView }>
    | ApiFailure<401, ErrorBody>
    | ApiFailure<422, ErrorBody>
    | UnlistedFailure<Exclude<AmbientStatus, 401 | 422>, ErrorBody>
  >

  /**
   * List what your authors wrote, the newest first.
   *
   * `GET /articles/feed`
   */
  listArticleFeed(input?: CallOptions & {
    query?: {
      /**
       * How many articles to pass over.
       *
       * @default 0
       */
      offset?: number | undefined
      /** @default 20 */
      limit?: number | undefined
    } | undefined
  }): Promise<
    | ApiSuccess<200, ArticleList>
    | ApiFailure<401, ErrorBody>
    | ApiFailure<422, ErrorBody>
    | UnlistedFailure<Exclude<AmbientStatus, 401 | 422>, ErrorBody>
  >

  /**
   * Read an article.
   *
   * `GET /articles/{slug}`
   */
  getArticle(input: CallOptions & { path: { slug: string } }): Promise<
    | ApiSuccess<200, { article: ArticleView }>
    | ApiFailure<401, ErrorBody>
    | ApiFailure<404, ErrorBody>
    | UnlistedFailure<Exclude<AmbientStatus, 401 | 404>, ErrorBody>
  >

  /**
   * Edit your article. A new title gives it a new slug.
   *
   * `PUT /articles/{slug}`
   */
  updateArticle(input: CallOptions & { path: { slug: string }; body: { article: PartialArticleText } }): Promise<
    | ApiSuccess<200, { article: ArticleView }>
    | ApiFailure<401, ErrorBody>
    | ApiFailure<403, ErrorBody>
    | ApiFailure<404, ErrorBody>
    | ApiFailure<422, ErrorBody>
    | UnlistedFailure<Exclude<AmbientStatus, 401 | 403 | 404 | 422>, ErrorBody>
  >

  /**
   * Delete your article, with its comments.
   *
   * `DELETE /articles/{slug}`
   */
  deleteArticle(input: CallOptions & { path: { slug: string } }): Promise<
    | ApiSuccess<204, undefined>
    | ApiFailure<401, ErrorBody>
    | ApiFailure<403, ErrorBody>
    | ApiFailure<404, ErrorBody>
    | UnlistedFailure<Exclude<AmbientStatus, 401 | 403 | 404>, ErrorBody>
  >

  /**
   * Add an article to your favorites.
   *
   * `POST /articles/{slug}/favorite`
   */
  favoriteArticle(input: CallOptions & { path: { slug: string } }): Promise<
    | ApiSuccess<200, { article: ArticleView }>
    | ApiFailure<401, ErrorBody>
    | ApiFailure<404, ErrorBody>
    | UnlistedFailure<Exclude<AmbientStatus, 401 | 404>, ErrorBody>
  >

  /**
   * Take an article out of your favorites.
   *
   * `DELETE /articles/{slug}/favorite`
   */
  unfavoriteArticle(input: CallOptions & { path: { slug: string } }): Promise<
    | ApiSuccess<200, { article: ArticleView }>
    | ApiFailure<401, ErrorBody>
    | ApiFailure<404, ErrorBody>
    | UnlistedFailure<Exclude<AmbientStatus, 401 | 404>, ErrorBody>
  >

  /**
   * List an article's comments, the oldest first.
   *
   * `GET /articles/{slug}/comments`
   */
  listComments(input: CallOptions & { path: { slug: string } }): Promise<
    | ApiSuccess<200, { comments: CommentView[] }>
    | ApiFailure<401, ErrorBody>
    | ApiFailure<404, ErrorBody>
    | UnlistedFailure<Exclude<AmbientStatus, 401 | 404>, ErrorBody>
  >

  /**
   * Comment on an article.
   *
   * `POST /articles/{slug}/comments`
   */
  addComment(input: CallOptions & { path: { slug: string }; body: { comment: NewComment } }): Promise<
    | ApiSuccess<200, { comment: CommentView }>
    | ApiFailure<401, ErrorBody>
    | ApiFailure<404, ErrorBody>
    | ApiFailure<422, ErrorBody>
    | UnlistedFailure<Exclude<AmbientStatus, 401 | 404 | 422>, ErrorBody>
  >

  /**
   * Delete your comment.
   *
   * `DELETE /articles/{slug}/comments/{id}`
   */
  deleteComment(input: CallOptions & { path: { slug: string; id: number } }): Promise<
    | ApiSuccess<204, undefined>
    | ApiFailure<401, ErrorBody>
    | ApiFailure<403, ErrorBody>
    | ApiFailure<404, ErrorBody>
    | UnlistedFailure<Exclude<AmbientStatus, 401 | 403 | 404>, ErrorBody>
  >

  /**
   * Show a profile.
   *
   * `GET /profiles/{username}`
   */
  getProfile(input: CallOptions & { path: { username: string } }): Promise<
    | ApiSuccess<200, { profile: Profile }>
    | ApiFailure<401, ErrorBody>
    | ApiFailure<404, ErrorBody>
    | UnlistedFailure<Exclude<AmbientStatus, 401 | 404>, ErrorBody>
  >

  /**
   * Put a user's articles in your feed.
   *
   * `POST /profiles/{username}/follow`
   */
  followProfile(input: CallOptions & { path: { username: string } }): Promise<
    | ApiSuccess<200, { profile: Profile }>
    | ApiFailure<401, ErrorBody>
    | ApiFailure<404, ErrorBody>
    | UnlistedFailure<Exclude<AmbientStatus, 401 | 404>, ErrorBody>
  >

  /**
   * Take a user's articles out of your feed.
   *
   * `DELETE /profiles/{username}/follow`
   */
  unfollowProfile(input: CallOptions & { path: { username: string } }): Promise<
    | ApiSuccess<200, { profile: Profile }>
    | ApiFailure<401, ErrorBody>
    | ApiFailure<404, ErrorBody>
    | UnlistedFailure<Exclude<AmbientStatus, 401 | 404>, ErrorBody>
  >

  /**
   * List the tags that articles have.
   *
   * `GET /tags`
   */
  listTags(input?: CallOptions): Promise<ApiSuccess<200, { tags: string[] }> | UnlistedFailure<AmbientStatus, ErrorBody>>

  /**
   * Show your account.
   *
   * `GET /user`
   */
  getCurrentUser(input?: CallOptions): Promise<
    | ApiSuccess<200, { user: UserView }>
    | ApiFailure<401, ErrorBody>
    | UnlistedFailure<Exclude<AmbientStatus, 401>, ErrorBody>
  >

  /**
   * Change your account.
   *
   * `PUT /user`
   */
  updateCurrentUser(input: CallOptions & { body: { user: UserChanges } }): Promise<
    | ApiSuccess<200, { user: UserView }>
    | ApiFailure<401, ErrorBody>
    | ApiFailure<422, ErrorBody>
    | UnlistedFailure<Exclude<AmbientStatus, 401 | 422>, ErrorBody>
  >

  /**
   * Sign up.
   *
   * `POST /users`
   */
  createUser(input: CallOptions & { body: { user: NewUser } }): Promise<
    | ApiSuccess<201, { user: UserView }>
    | ApiFailure<422, ErrorBody>
    | UnlistedFailure<Exclude<AmbientStatus, 422>, ErrorBody>
  >

  /**
   * Log in.
   *
   * `POST /users/login`
   */
  loginUser(input: CallOptions & { body: { user: Credentials } }): Promise<
    | ApiSuccess<200, { user: UserView }>
    | ApiFailure<401, ErrorBody>
    | ApiFailure<422, ErrorBody>
    | UnlistedFailure<Exclude<AmbientStatus, 401 | 422>, ErrorBody>
  >
}

/** A call gives a result for every status. It rejects if its input cannot be sent, or if the connection fails. */
export function createClient(options: ApiClientOptions = {}): ApiClient {
  return methodsFor(operations, options) as ApiClient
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

const articlePreviewConverter: Converter = objectOf({ createdAt: asDateTime, updatedAt: asDateTime })

const articleListConverter: Converter = objectOf({ articles: arrayOf(articlePreviewConverter) })

const articleViewConverter: Converter = objectOf({ createdAt: asDateTime, updatedAt: asDateTime })

const commentViewConverter: Converter = objectOf({ createdAt: asDateTime, updatedAt: asDateTime })

const operations: Record<keyof ApiClient, OperationPlan> = {
  listArticles: {
    method: 'GET',
    path: '/articles',
    query: queryOf(),
    responses: {
      200: [readJson(articleListConverter)],
      401: [readJson()],
      422: [readJson()],
      default: [readJson()],
    },
  },
  createArticle: {
    method: 'POST',
    path: '/articles',
    body: jsonBody(),
    responses: {
      201: [readJson(objectOf({ article: articleViewConverter }))],
      401: [readJson()],
      422: [readJson()],
      default: [readJson()],
    },
  },
  listArticleFeed: {
    method: 'GET',
    path: '/articles/feed',
    query: queryOf(),
    responses: {
      200: [readJson(articleListConverter)],
      401: [readJson()],
      422: [readJson()],
      default: [readJson()],
    },
  },
  getArticle: {
    method: 'GET',
    path: pathWith('/articles/{slug}', /^\/articles\/feed$/),
    responses: {
      200: [readJson(objectOf({ article: articleViewConverter }))],
      401: [readJson()],
      404: [readJson()],
      default: [readJson()],
    },
  },
  updateArticle: {
    method: 'PUT',
    path: pathWith('/articles/{slug}'),
    body: jsonBody(),
    responses: {
      200: [readJson(objectOf({ article: articleViewConverter }))],
      401: [readJson()],
      403: [readJson()],
      404: [readJson()],
      422: [readJson()],
      default: [readJson()],
    },
  },
  deleteArticle: {
    method: 'DELETE',
    path: pathWith('/articles/{slug}'),
    responses: {
      204: [readNothing()],
      401: [readJson()],
      403: [readJson()],
      404: [readJson()],
      default: [readJson()],
    },
  },
  favoriteArticle: {
    method: 'POST',
    path: pathWith('/articles/{slug}/favorite'),
    responses: {
      200: [readJson(objectOf({ article: articleViewConverter }))],
      401: [readJson()],
      404: [readJson()],
      default: [readJson()],
    },
  },
  unfavoriteArticle: {
    method: 'DELETE',
    path: pathWith('/articles/{slug}/favorite'),
    responses: {
      200: [readJson(objectOf({ article: articleViewConverter }))],
      401: [readJson()],
      404: [readJson()],
      default: [readJson()],
    },
  },
  listComments: {
    method: 'GET',
    path: pathWith('/articles/{slug}/comments'),
    responses: {
      200: [readJson(objectOf({ comments: arrayOf(commentViewConverter) }))],
      401: [readJson()],
      404: [readJson()],
      default: [readJson()],
    },
  },
  addComment: {
    method: 'POST',
    path: pathWith('/articles/{slug}/comments'),
    body: jsonBody(),
    responses: {
      200: [readJson(objectOf({ comment: commentViewConverter }))],
      401: [readJson()],
      404: [readJson()],
      422: [readJson()],
      default: [readJson()],
    },
  },
  deleteComment: {
    method: 'DELETE',
    path: pathWith('/articles/{slug}/comments/{id}'),
    responses: {
      204: [readNothing()],
      401: [readJson()],
      403: [readJson()],
      404: [readJson()],
      default: [readJson()],
    },
  },
  getProfile: {
    method: 'GET',
    path: pathWith('/profiles/{username}'),
    responses: {
      200: [readJson()],
      401: [readJson()],
      404: [readJson()],
      default: [readJson()],
    },
  },
  followProfile: {
    method: 'POST',
    path: pathWith('/profiles/{username}/follow'),
    responses: {
      200: [readJson()],
      401: [readJson()],
      404: [readJson()],
      default: [readJson()],
    },
  },
  unfollowProfile: {
    method: 'DELETE',
    path: pathWith('/profiles/{username}/follow'),
    responses: {
      200: [readJson()],
      401: [readJson()],
      404: [readJson()],
      default: [readJson()],
    },
  },
  listTags: {
    method: 'GET',
    path: '/tags',
    responses: { 200: [readJson()], default: [readJson()] },
  },
  getCurrentUser: {
    method: 'GET',
    path: '/user',
    responses: { 200: [readJson()], 401: [readJson()], default: [readJson()] },
  },
  updateCurrentUser: {
    method: 'PUT',
    path: '/user',
    body: jsonBody(),
    responses: {
      200: [readJson()],
      401: [readJson()],
      422: [readJson()],
      default: [readJson()],
    },
  },
  createUser: {
    method: 'POST',
    path: '/users',
    body: jsonBody(),
    responses: { 201: [readJson()], 422: [readJson()], default: [readJson()] },
  },
  loginUser: {
    method: 'POST',
    path: '/users/login',
    body: jsonBody(),
    responses: {
      200: [readJson()],
      401: [readJson()],
      422: [readJson()],
      default: [readJson()],
    },
  },
}
