import type { FastifyRequest, onRequestHookHandler, RouteShorthandOptions } from 'fastify'
import type { OpenApiServer, SecurityScheme } from './openapi.js'
import type { Class } from './class.js'

/** A controller's constructor. Its arguments, if it has any, come from `createController`. */
// oxlint-disable-next-line no-explicit-any -- containers and `new Class(service)` both need to accept it
export type ControllerClass = new (...args: any[]) => object

/** Gives the principal of a request, or something falsy for a 401. It may throw `HttpError(403)`. */
export type Authenticator = (request: FastifyRequest, scopes: string[]) => unknown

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
  /** The security schemes that `@ApiSecurity` may name. */
  security?: Record<string, SecurityScheme>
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
  /** What happens to a body's undeclared fields; `'drop'` by default. */
  unknownFields?: 'drop' | 'reject'
  /** `'problem'` answers errors as RFC 9457 says; `'phalcon'` by default. */
  errorFormat?: 'phalcon' | 'problem'
  /** The tsconfig to read types with, when the nearest one is wrong. */
  tsconfig?: string | URL
  /** The path of a manifest, or the default export of `phalcon-openapi build --module`. */
  manifest?: string | URL | object
}

/** What `@RouteOptions` takes: Fastify's route options, without those that the action itself decides. */
export type ActionRouteOptions = Omit<
  RouteShorthandOptions,
  'schema' | 'handler' | 'attachValidation' | 'validatorCompiler' | 'serializerCompiler'
>
