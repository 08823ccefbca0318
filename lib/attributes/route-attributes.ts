import type { ActionRouteOptions } from '../../types/options.js'
import {
  type ActionAttribute,
  type ClassAttribute,
  defineAttribute,
  expectArgument,
} from './define-attribute.js'
import type { HttpMethod } from './metadata.js'

function expectPath(name: string, path: unknown, checked = path): void {
  const isPath = typeof checked === 'string' && /^(?:[^{}?#*\s]|\{[A-Za-z_$][\w$]*\})*$/.test(checked)
  expectArgument(name, isPath, "a path such as '/users/{id}'", path)
}

/** `{name*}` takes the rest of the path, so only an action's own path may end in it. */
function withoutRest(path: unknown): unknown {
  return typeof path === 'string' ? path.replace(/(?<=^|\/)(\{[^{}]+)\*\}$/, '$1}') : path
}

function verb(name: string, method: HttpMethod): (path?: string) => ActionAttribute {
  return (path) => {
    if (path !== undefined) expectPath(name, path, withoutRest(path))
    return defineAttribute(name, ['action'], 'route', { method, path })
  }
}

/**
 * Replaces the base path of a controller.
 *
 * @example
 * export @RoutePrefix('/users/{userId}/orders') class OrderController {}
 */
export function RoutePrefix(path: string): ClassAttribute {
  expectPath('RoutePrefix', path)
  return defineAttribute('RoutePrefix', ['class'], 'prefix', path)
}

/**
 * Makes an action a GET and, if a path is given, puts it there below the controller's base path.
 * A last segment `{name*}` takes the rest of the path.
 *
 * @example
 * class UserController { @Get('/by-email/{email}') findAction(email: string) {} }
 */
export const Get = verb('Get', 'GET')
/** Like `@Get`, for POST. */
export const Post = verb('Post', 'POST')
/** Like `@Get`, for PUT. */
export const Put = verb('Put', 'PUT')
/** Like `@Get`, for PATCH. */
export const Patch = verb('Patch', 'PATCH')
/** Like `@Get`, for DELETE. */
export const Delete = verb('Delete', 'DELETE')

/** With one of these, the route and the document could disagree. */
const derived = [
  'method',
  'url',
  'path',
  'handler',
  'schema',
  'attachValidation',
  'validatorCompiler',
  'serializerCompiler',
]

/**
 * Passes Fastify route options. Their hooks run after authentication.
 *
 * @example
 * class UserController { @RouteOptions({ bodyLimit: 10_000_000 }) importAction(body: Users) {} }
 */
export function RouteOptions(options: ActionRouteOptions): ClassAttribute & ActionAttribute {
  expectArgument(
    'RouteOptions',
    typeof options === 'object' && options !== null,
    'Fastify route options',
    options,
  )
  const refused = derived.find((key) => key in options)
  expectArgument('RouteOptions', !refused, 'only options that do not come from the action itself', refused)
  return defineAttribute('RouteOptions', ['class', 'action'], 'routeOptions', options)
}
