import type { FastifyRequest } from 'fastify'
import type { ActionContext } from '../../controller/action-context.js'
import type { Argument } from '../../routing/inputs/inputs.js'
import { namedGroupsOf } from './action-parts.js'
import { principalOf } from './authenticate.js'
import { groupsOf } from './text-parts.js'
import type { TextValues } from './text/values.js'

/** An argument whose value the client sends. */
type SentArgument = Exclude<Argument, { from: 'request' | 'reply' | 'principal' }>

type ArgumentReader = (context: ActionContext) => unknown

/** The function that takes one argument of an action from a request that has been validated. */
export function argumentReader(argument: Argument): ArgumentReader {
  switch (argument.from) {
    case 'request':
      return ({ request }) => request
    case 'reply':
      return (context) => context.handOverReply()
    case 'principal': {
      const nobody = argument.absent === 'null' ? null : undefined
      return ({ request }) => principalOf(request) ?? nobody
    }
    default:
      return sentArgumentReader(argument)
  }
}

function sentArgumentReader(argument: SentArgument): ArgumentReader {
  const { field } = argument
  const objectOf = hydratedObjectReader(argument)
  if (field === undefined) return ({ request }) => objectOf(request)
  // A parameter named `constructor` that was not sent must not get the one that every object inherits.
  if (field in Object.prototype)
    return ({ request }) => Object.getOwnPropertyDescriptor(objectOf(request), field)?.value
  return ({ request }) => (objectOf(request) as TextValues)[field]
}

/** Gives the object that an argument is, or is a field of. */
function hydratedObjectReader(argument: SentArgument): (request: FastifyRequest) => unknown {
  if (argument.from === 'body') return ({ body }) => body
  const { from, group } = argument
  // Only a placeholder of the path can be in no group.
  if (group === undefined) return ({ params }) => params
  if (from === 'path') return ({ params }) => groupsOf(params)[group]
  if (from === 'query') return ({ query }) => groupsOf(query)[group]
  return (request) => namedGroupsOf(request)[from][group]
}
