import type { ActionContext } from '../../controller/action-context.js'
import type { Operation } from '../../routing/operation.js'

/**
 * The status whose planned response describes the body. That is the reply's status, unless a hook set it or the action
 * computed it, and no body is planned for it. Then it is the action's usual status, so that its type still filters.
 */
export function plannedStatus({ reply, givenStatus }: ActionContext, operation: Operation): number {
  const { statusCode } = reply.raw
  const { status, responses, setsAnyStatus } = operation
  if (statusCode !== givenStatus && !setsAnyStatus) return statusCode
  const { json, binary, items } = responses.get(statusCode) ?? {}
  return json || binary || items ? statusCode : status
}
