import { isPlainObject } from '../rules/is-plain-object.js'
import {
  type ActionAttribute,
  type ClassAttribute,
  defineAttribute,
  expectArgument,
  isName,
} from './define-attribute.js'

export interface SecurityOptions {
  scopes?: readonly string[]
  /** Lets a request in with no principal when `authenticate` gives something falsy. */
  optional?: boolean
}

/** What one `@ApiSecurity` asks for: any one of these schemes. */
export interface Requirement {
  schemes: string[]
  scopes: string[]
  optional: boolean
}

const isNames = (value: unknown): value is string[] => Array.isArray(value) && value.every(isName)

/**
 * Requires a scheme of the `security` option, or any one of several. `false` opens an action that would get one
 * from its class, from a parent or from the `defaultSecurity` option.
 *
 * @example
 * class UserController {
 *   @ApiSecurity('bearerAuth', ['admin']) deleteAction(id: int) {}
 *   @ApiSecurity(['bearerAuth', 'apiKey'], { optional: true }) listAction() {}
 * }
 */
export function ApiSecurity(
  name: string | readonly string[] | false,
  options: readonly string[] | SecurityOptions = [],
): ClassAttribute & ActionAttribute {
  const schemes = [name].flat()
  const isNamed = name === false || (schemes.length > 0 && isNames(schemes))
  expectArgument('ApiSecurity', isNamed, 'the name of a scheme, a list of names, or false', name)
  const given = (isPlainObject(options) ? options : { scopes: options }) as SecurityOptions
  const { scopes = [], optional = false, ...others } = given
  expectArgument('ApiSecurity', isNames(scopes), 'a list of scopes', scopes)
  const isKnown = typeof optional === 'boolean' && Object.keys(others).length === 0
  expectArgument('ApiSecurity', isKnown, 'the options { scopes: string[], optional: boolean }', options)
  const requirement: Requirement | false = name !== false && {
    schemes: [...new Set(schemes as string[])],
    scopes: [...scopes],
    optional,
  }
  return defineAttribute('ApiSecurity', ['class', 'action'], 'security', requirement)
}
