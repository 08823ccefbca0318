import type { FastifyInstance } from 'fastify'
import { hookList } from './hook-list.js'
import { privateValue } from './private-value.js'

type Hook = (...args: never[]) => void

/**
 * Adds a hook after those of its kind that the app already has, and also before them, for which Fastify has no option.
 * It resolves to false if the hook could only be added after them.
 */
export async function surroundHooks(app: FastifyInstance, kind: string, hook: Hook): Promise<boolean> {
  const lists = listsBelow(app, kind)
  const counts = lists?.map((list) => list.length)
  await app.addHook(kind as 'onRequest', hook as never).after()
  // A list that has not grown is not the one that Fastify uses.
  if (!lists?.every((list, index) => list.length > counts![index]!)) return false

  for (const [index, list] of lists.entries()) if (counts![index]! > 0) list.unshift(hook)
  return true
}

/** Each scope has a list of its own, which began as a copy of its parent's. */
function listsBelow(app: FastifyInstance, kind: string): Hook[][] | undefined {
  const scopes = [app]
  const lists: Hook[][] = []
  for (const scope of scopes) {
    const list = hookList<Hook>(scope, kind)
    const children = privateValue<FastifyInstance[]>(scope, 'fastify.children')
    if (!list || !Array.isArray(children)) return undefined
    lists.push(list)
    scopes.push(...children)
  }
  return lists
}
