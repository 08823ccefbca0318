import type { Class } from '../../types/class.js'
import {
  type ActionAttribute,
  type ClassAttribute,
  defineAttribute,
  expectArgument,
  expectOptions,
  expectParentheses,
  isName,
} from './define-attribute.js'

/**
 * Replaces the tag of a controller or an action.
 *
 * @example
 * class UserController { @ApiTag('Accounts') listAction() {} }
 */
export function ApiTag(name: string): ClassAttribute & ActionAttribute {
  expectArgument('ApiTag', isName(name), 'a name', name)
  return defineAttribute('ApiTag', ['class', 'action'], 'tag', name)
}

/**
 * Replaces the docblock of an action with a summary or a description, and its conventional id with `operationId`.
 *
 * @example
 * class UserController { @ApiDescription({ summary: 'List users' }) listAction() {} }
 */
export function ApiDescription(text: {
  summary?: string
  description?: string
  operationId?: string
}): ActionAttribute {
  expectOptions('ApiDescription', text, ['summary', 'description', 'operationId'])
  const isText = Object.values(text).every((value) => value === undefined || typeof value === 'string')
  expectArgument('ApiDescription', isText, 'text', text)
  const { operationId } = text
  const isId = operationId === undefined || /^\S+$/.test(operationId)
  expectArgument('ApiDescription', isId, 'an operationId of one word', operationId)
  return defineAttribute('ApiDescription', ['action'], 'description', text)
}

/**
 * Leaves a controller or an action out of the document. It is still served and validated.
 *
 * @example
 * class UserController { @ApiIgnore() reindexAction() {} }
 */
export function ApiIgnore(): ClassAttribute & ActionAttribute {
  expectParentheses('ApiIgnore', arguments, 0)
  return defineAttribute('ApiIgnore', ['class', 'action'], 'ignore', true)
}

/**
 * Moves a controller or an action from the main document to those of some of the `audiences`.
 * It guards nothing: `@ApiSecurity` does.
 *
 * @example
 * class OrderController { @ApiAudience(['staff', 'partners']) refundAction(id: int) {} }
 */
export function ApiAudience(name: string | readonly string[]): ClassAttribute & ActionAttribute {
  const names = [name].flat()
  expectArgument('ApiAudience', names.length > 0 && names.every(isName), 'a name or a list of names', name)
  expectArgument('ApiAudience', arguments.length === 1, 'several names as one list', arguments[1])
  return defineAttribute('ApiAudience', ['class', 'action'], 'audience', ...names)
}

/**
 * Adds or replaces a response. Its body is a class, or `[Class]` for an array of it.
 *
 * @example
 * class UserController { @ApiResponse(409, Conflict) createAction(body: NewUser) {} }
 */
export function ApiResponse(status: number, body?: Class | readonly [Class]): ActionAttribute {
  const isStatus = Number.isInteger(status) && status >= 200 && status <= 599
  expectArgument('ApiResponse', isStatus, 'a status from 200 to 599', status)
  const item: unknown = Array.isArray(body) && body.length === 1 ? body[0] : body
  expectArgument('ApiResponse', body === undefined || typeof item === 'function', 'a class or [Class]', body)
  return defineAttribute('ApiResponse', ['action'], 'response', { status, body })
}

/**
 * Answers `{ data, total, page, per_page }`. A returned array is the whole collection, and is sliced.
 *
 * @example
 * class UserController { @ApiPaginated() listAction() { return users } }
 */
export function ApiPaginated(options: { dataField?: string } = {}): ActionAttribute {
  expectOptions('ApiPaginated', options, ['dataField'])
  const { dataField = 'data' } = options
  const isFree = isName(dataField) && !['total', 'page', 'per_page', '__proto__'].includes(dataField)
  expectArgument('ApiPaginated', isFree, 'a dataField other than total, page and per_page', dataField)
  return defineAttribute('ApiPaginated', ['action'], 'paginated', { dataField })
}
