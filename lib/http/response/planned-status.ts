import type { ActionContext } from '../../controller/action-context.js'
import type { Operation } from '../../routing/operation.js'

/** The status whose planned response applies. For a hook's, or one that could not be foreseen, it is the action's own. */
export function plannedStatus({ reply, givenStatus }: ActionContext, operation: Operation): number {
  const { statusCode } = reply.raw
  const { status, responses, setsAnyStatus } = operation
  if (statusCode !== givenStatus && !setsAnyStatus) return statusCode
  const { json, binary, items } = responses.get(statusCode) ?? {}
  return json || binary || items ? statusCode : status
}
