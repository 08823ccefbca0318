import type { FastifyRequest, onRequestHookHandler, RouteOptions, RouteShorthandOptions } from 'fastify'
import type { MessageKey } from '../lib/rules/default-messages.js'
import type { ApiError } from './api-error.js'
import type { Class } from './class.js'
import type {
  ExternalDocs,
  OpenApiDocument,
  OpenApiInfo,
  OpenApiServer,
  OpenApiTag,
  SecurityScheme,
} from './openapi.js'

/** A controller's constructor. Its arguments, if it has any, come from `createController`. */
// oxlint-disable-next-line no-explicit-any -- containers and `new Class(service)` both need to accept it
export type ControllerClass = new (...args: any[]) => object

/** Gives the principal of a request, or something falsy for a 401. It may throw `HttpError(403)`. */
export type Authenticator = (request: FastifyRequest, scopes: string[]) => unknown

/** A class whose instance is the body of an error. */
export type ErrorBodyClass = new (error: ApiError) => object

/** The same, for a class that also takes the request. */
export type RequestErrorBodyClass = new (error: ApiError, request: FastifyRequest) => object

/** A value class, and how to make one from text. A throw refuses the request. */
export type Scalar = readonly [Class: { prototype: object }, parse: (text: string) => object]

/** Where and how the document and its page are served. */
export interface DocsOptions {
  /** The page; `/docs` by default. */
  path?: string
  /** The document; `/api/openapi.json` by default. */
  specPath?: string
  /** What a proxy strips from each path before the app sees it. */
  publicPrefix?: string
  /** Guards the page and the document. */
  onRequest?: onRequestHookHandler | onRequestHookHandler[]
  /** Swagger UI's own settings, such as `{ docExpansion: 'none' }`. */
  ui?: Record<string, unknown>
}

/** An entry of the `audiences` option. What it does not set is as in the main document. */
export interface AudienceOptions {
  title?: string
  description?: string
  /** For `staff`, the page is `/staff/docs` and the document `/staff/openapi.json` by default. */
  docs?: DocsOptions | false
}

/**
 * The options of the plugin.
 *
 * @example
 * const options: PhalconOpenApiOptions = { title: 'Shop', version: '1.0.0', controllers: [UserController] }
 */
export interface PhalconOpenApiOptions {
  title: string
  version: string
  description?: string
  servers?: readonly OpenApiServer[]
  /** The rest of the document's `info`. */
  info?: OpenApiInfo
  /** Describes tags, and puts these first. */
  tags?: readonly OpenApiTag[]
  externalDocs?: ExternalDocs
  /** Has the last word on each document. It changes it in place, or returns another. The main one has no `audience`. */
  transformDocument?: (document: OpenApiDocument, audience?: string) => OpenApiDocument | void
  /** The security schemes that `@ApiSecurity` may name. */
  security?: Record<string, SecurityScheme>
  /** The scheme of every action that has no `@ApiSecurity`, or a list of which any one will do. */
  defaultSecurity?: string | readonly string[] | false
  /** Classes, or a folder whose exported `*Controller` classes are loaded. */
  controllers?: readonly ControllerClass[] | string | URL
  /** Classes or a folder. An action that returns no known type is documented with its controller's model. */
  models?: readonly Class[] | string | URL
  /** DTO classes that no module exports. */
  dtos?: readonly Class[]
  /** The upper bound of a list's `limit`; 100 by default. */
  maxPageSize?: number
  /** Put before every controller route. */
  prefix?: string
  /** How each scheme is checked. `'external'` says that a gateway or a hook does it. */
  authenticate?: Record<string, Authenticator | 'external'>
  /** Makes the controller for a request, for dependency injection. */
  createController?: (Class: ControllerClass, request: FastifyRequest) => object | Promise<object>
  /** `false` serves neither page nor document. */
  docs?: DocsOptions | false
  /** The names that `@ApiAudience` may use. Each gets a document and a page of its own. */
  audiences?: Record<string, AudienceOptions>
  /** A class with a field for each webhook that the app sends. The field's type is the payload's. */
  webhooks?: Class
  /** What happens to a body's undeclared fields; `'drop'` by default. */
  unknownFields?: 'drop' | 'reject'
  /** `'problem'` answers errors as RFC 9457 says, and a class in the app's own form; `'phalcon'` by default. */
  errorFormat?: 'phalcon' | 'problem' | ErrorBodyClass | RequestErrorBodyClass
  /** Answers an unknown path in the `errorFormat`, and a wrong method with 405. It covers the paths under the prefix. */
  routerErrors?: boolean
  /** The wording of one request's messages: a part of the table of `Validation.setDefaultMessages`, or nothing. */
  messages?: (request: FastifyRequest) => Partial<Record<MessageKey, string>> | null | undefined | void
  /** The statuses of the app's own error classes, and of their subclasses. */
  errors?: readonly (readonly [Class: Class, status: number])[]
  /** The status of a request that fails validation; 422 by default. */
  validationStatus?: number
  /** Passes the errors that would be a bare 500 to the app's `setErrorHandler`. */
  appErrorHandler?: boolean
  /** How requests make value classes, such as `[[Decimal, (text) => new Decimal(text)]]`. */
  scalars?: readonly Scalar[]
  /** The Drizzle database of this app's models, or a function that gives each request its own. */
  database?: ((request: FastifyRequest) => object | Promise<object>) | object
  /** `'all'` makes every start-up warning an error. `true` does so for a fixed set, which upgrades never widen. */
  strict?: boolean | 'all'
  /** The packages whose decorators are harmless, or work by themselves. They are no longer reported. */
  allowDecorators?: readonly string[]
  /** `false` reads the types anew at each start from source. */
  cache?: boolean
  /** The tsconfig to read types with, when the nearest one is wrong. */
  tsconfig?: string | URL
  /** The path of a manifest, or the default export of `phalcon-openapi build --module`. */
  manifest?: string | URL | object
}

/** What `@RouteOptions` takes: Fastify's route options, without those that the action itself decides. */
export type ActionRouteOptions = Omit<
  RouteShorthandOptions,
  'schema' | 'handler' | 'attachValidation' | 'validatorCompiler' | 'serializerCompiler'
> &
  // @fastify/websocket declares this one on the full options only.
  Pick<RouteOptions, keyof RouteOptions & 'wsHandler'>
