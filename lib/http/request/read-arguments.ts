import type { FastifyRequest } from 'fastify'
import { ActionContext } from '../../controller/action-context.js'
import type { Argument } from '../../routing/inputs/inputs.js'
import { groupsKey } from './request-parts.js'

type Values = Record<string, unknown>

export function queryGroups(request: FastifyRequest): Values[] {
  return (request.query as { [groupsKey]: Values[] })[groupsKey]
}

export function argumentReader(argument: Argument): (context: ActionContext) => unknown {
  if (argument.from === 'request') return ({ request }) => request
  if (argument.from === 'reply') return (context) => context.handOverReply()
  const { field } = argument as { field?: string }
  const whole: (request: FastifyRequest) => unknown =
    argument.from === 'query'
      ? (request) => queryGroups(request)[argument.group]
      : argument.from === 'path'
        ? ({ params }) => params
        : ({ body }) => body
  if (field === undefined) return ({ request }) => whole(request)
  if (!(field in Object.prototype)) return ({ request }) => (whole(request) as Values)[field]
  return ({ request }) => Object.getOwnPropertyDescriptor(whole(request), field)?.value
}
