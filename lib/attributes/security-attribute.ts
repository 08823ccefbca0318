import {
  type ActionAttribute,
  type ClassAttribute,
  defineAttribute,
  expectArgument,
  isName,
} from './define-attribute.js'

/**
 * Requires a scheme of the `security` option. `false` opens an action that would inherit one.
 *
 * @example
 * class UserController { @ApiSecurity('bearerAuth', ['admin']) deleteAction(id: int) {} }
 */
export function ApiSecurity(
  name: string | false,
  scopes: readonly string[] = [],
): ClassAttribute & ActionAttribute {
  expectArgument('ApiSecurity', name === false || isName(name), 'the name of a scheme, or false', name)
  expectArgument('ApiSecurity', Array.isArray(scopes) && scopes.every(isName), 'a list of scopes', scopes)
  const requirement = name !== false && { name, scopes: [...scopes] }
  return defineAttribute('ApiSecurity', ['class', 'action'], 'security', requirement)
}
