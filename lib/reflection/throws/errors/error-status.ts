import type { Node, PropertyAccessExpression } from 'typescript/ast'
import * as is from 'typescript/ast/is'
import { readStatuses } from '../../checker/read-statuses.js'
import type { Reflector } from '../../checker/reflector.js'
import { sourcesOf, type ValueSource } from '../../names/value-sources.js'
import type { ErrorStatus, KnownError } from '../possible-throw.js'

/** The properties in which Fastify looks for the status of an error, in its order. */
export const statusProperties = ['statusCode', 'status']

/** Whether a node is `error.statusCode` or `error.status`, for any `error`. */
export function isStatusAccess(node: Node): node is PropertyAccessExpression {
  return is.isPropertyAccessExpression(node) && statusProperties.includes(node.name.text)
}

/** The statuses that an expression may give. There is at least one, which is undefined if none can be told. */
export function errorStatusesAt(reflector: Reflector, expression: Node | undefined): ErrorStatus[] {
  if (!expression) return [undefined]
  return errorStatusesFrom(reflector, sourcesOf(reflector, expression))
}

export function errorStatusesFrom(reflector: Reflector, sources: ValueSource[]): ErrorStatus[] {
  const statuses = sources.flatMap((source) => statusesOfSource(reflector, source))
  return statuses.length > 0 ? statuses : [undefined]
}

function statusesOfSource(reflector: Reflector, source: ValueSource): ErrorStatus[] {
  if (source.kind === 'declaration') return []
  if (source.kind === 'parameter') return [source.use]
  if (source.kind === 'caught') return [undefined]
  if (is.isNumericLiteral(source.node)) return [Number(source.node.text)]
  return readStatuses(reflector.typeAt(source.node)) ?? [undefined]
}

/** An error once for each of these statuses. Without a list, it keeps its own. */
export function withStatuses(error: KnownError, statuses: ErrorStatus[] | undefined): KnownError[] {
  if (!statuses) return [error]
  return statuses.map((status) => ({ ...error, status }))
}
