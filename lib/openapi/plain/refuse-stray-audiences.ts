import type { FastifyInstance, RouteOptions } from 'fastify'
import { InvalidAction } from '../../diagnostics/errors.js'
import type { Settings } from '../../options/settings.js'
import { operationKey } from '../../routing/operation.js'
import { isPlainObject } from '../../rules/is-plain-object.js'
import { readsAudienceKey } from './plain-audiences.js'
import { audienceKey } from './plain-route.js'

const anySpelling = /^(?:x[-_]?)?audiences?$/i

/** The keywords whose values are data, in which any key may stand. */
const holdsData = new Set(['const', 'default', 'enum', 'example', 'examples', 'x-examples'])

/** Stops start-up at an `x-audience` that is not read where it stands. It would leave in public what it is meant to hide. */
export function refuseStrayAudiences(app: FastifyInstance, settings: Settings): void {
  if (!readsAudienceKey(settings)) return
  const searched = new WeakSet<object>()
  app.addHook('onRoute', function check(route) {
    const cause = findStray(route) ?? findInSchemas([route.schema ?? {}, this.getSchemas()], searched)
    if (cause) throw new InvalidAction(`${route.method} ${route.url}`, cause)
  })
}

function findStray(route: RouteOptions): string | undefined {
  const { schema = {}, config = {} } = route
  const isInOptions = audienceKey in route || audienceKey in config
  const isAction = operationKey in config
  if (isAction && (isInOptions || audienceKey in schema))
    return `it is an action, whose ${audienceKey} is not read. Give it @ApiAudience.`
  if (isInOptions) return `its ${audienceKey} is not read among its options. Put it in its \`schema\`.`
  const key = Object.keys(schema).find((each) => each !== audienceKey && anySpelling.test(each))
  return key && `its schema has the key "${key}", which is not read. Write '${audienceKey}'.`
}

/** `tables` hold schemas by name, as a route's `schema` does. */
function findInSchemas(tables: object[], searched: WeakSet<object>): string | undefined {
  const pending: unknown[] = tables.flatMap(Object.values)
  for (const part of pending) {
    if (!isPlainObject(part) && !Array.isArray(part)) continue
    if (searched.has(part)) continue
    searched.add(part)
    for (const [key, value] of Object.entries(part)) {
      // A header may be named so, and then has a schema under that key.
      if (key === audienceKey && !isPlainObject(value))
        return `${audienceKey} cannot hide a type or a field. Put it on a route, and give that route a schema of its own.`
      if (!holdsData.has(key)) pending.push(value)
    }
  }
  return undefined
}
