import type { FastifyRequest } from 'fastify'
import type { ActionContext } from '../../controller/action-context.js'
import type { Argument } from '../../routing/inputs/inputs.js'
import { namedGroupsOf } from './action-parts.js'
import { principalOf } from './authenticate.js'
import { groupsOf } from './request-parts.js'
import type { TextValues } from './text/values.js'

type SentArgument = Exclude<Argument, { from: 'request' | 'reply' | 'principal' }>

export function argumentReader(argument: Argument): (context: ActionContext) => unknown {
  if (argument.from === 'request') return ({ request }) => request
  if (argument.from === 'reply') return (context) => context.handOverReply()
  if (argument.from === 'principal') {
    const none = argument.absent === 'null' ? null : undefined
    return ({ request }) => principalOf(request) ?? none
  }
  const { field } = argument as SentArgument
  const whole = objectReader(argument as SentArgument)
  if (field === undefined) return ({ request }) => whole(request)
  if (!(field in Object.prototype)) return ({ request }) => (whole(request) as TextValues)[field]
  return ({ request }) => Object.getOwnPropertyDescriptor(whole(request), field)?.value
}

function objectReader(argument: SentArgument): (request: FastifyRequest) => unknown {
  if (argument.from === 'body') return ({ body }) => body
  const { from, group } = argument
  if (group === undefined) return ({ params }) => params
  if (from === 'path') return ({ params }) => groupsOf(params)[group]
  if (from === 'query') return ({ query }) => groupsOf(query)[group]
  return (request) => namedGroupsOf(request)[from][group]
}
