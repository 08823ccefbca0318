import type { IncomingHttpHeaders } from 'node:http'
import type { FastifyInstance, FastifyReply, FastifyRequest, FastifyServerOptions } from 'fastify'
import type { Test } from 'tap'
import type { Class } from '../../../../types/class.js'
import { startWatched } from '../../../harness/both-ways.js'
import { routesOf } from '../../../harness/document.js'
import { newApp } from '../../../harness/start-app.js'
import { connect, readAll, type Sending } from '../../../harness/connect.js'

type Handler = (request: FastifyRequest, reply: FastifyReply) => unknown

export interface Seen {
  status: number
  headers: IncomingHttpHeaders
  /** One character for each byte. */
  body: string
  trailers: object
  isComplete: boolean
}

export interface Host {
  server?: FastifyServerOptions
  options?: object
  /** Registers the plugins and hooks that both apps have. */
  before(app: FastifyInstance): unknown
  /** Headers whose values are random, so that only their presence is compared. */
  random?: string[]
}

export interface Comparing extends Sending {
  /** The plugin writes the body of an error in its own format. */
  isOwnError?: boolean
}

export async function see(app: FastifyInstance, path: string, options?: Sending): Promise<Seen> {
  const response = await connect(app, path, options)
  const { bytes, isComplete } = await readAll(response)
  const { date: _date, ...headers } = response.headers
  const { statusCode, trailers } = response
  return {
    status: statusCode!,
    headers,
    body: bytes.toString('latin1'),
    trailers: { ...trailers },
    isComplete,
  }
}

/** What the attributes of one kind have recorded on a controller and on one of its actions, in that order. */
function attributesOf(controller: Class, action: string, kind: string): any[] {
  const entries: any[] = controller[Symbol.metadata]![
    Symbol.for('fastify-phalcon-openapi.attributes')
  ] as never
  const on = (member?: string) => entries.filter((entry) => entry.kind === kind && entry.member === member)
  return [...on(undefined), ...on(action)].map(({ value }) => value)
}

/**
 * Serves the methods of one controller twice: as actions, and as the handlers of plain routes with the same
 * route options. Each takes `(request, reply)`, and has a route attribute.
 */
export async function sideBySide(t: Test, controller: Class, host: Host) {
  const options = { controllers: [controller], docs: false, ...host.options }
  const { app: ours, warnings } = await startWatched(t, options, host)
  t.strictSame(warnings, [], 'nothing is doubtful')
  const plain = newApp(t, host.server)
  await host.before(plain)
  const handlers = new controller() as Record<string, Handler>
  const prefix = /\/[^/]+/.exec(routesOf(ours.openapi())[0]!)![0]
  for (const name of Object.getOwnPropertyNames(controller.prototype).filter((each) =>
    each.endsWith('Action'),
  )) {
    const [{ method, path }] = attributesOf(controller, name, 'route')
    const given = Object.assign({}, ...attributesOf(controller, name, 'routeOptions'))
    plain.route({ ...given, method, url: prefix + path, handler: handlers[name]!.bind(handlers) })
  }
  const apps = [plain, ours] as const
  for (const app of apps) await app.listen({ host: '127.0.0.1', port: 0 })

  const comparable = ({ headers, body, ...rest }: Seen, isOwnError = false) => {
    const vague = [...(host.random ?? []), ...(isOwnError ? ['content-length', 'etag'] : [])]
    const entries = Object.entries(headers).map(([name, value]) => [name, vague.includes(name) || value])
    return { ...rest, headers: Object.fromEntries(entries), body: isOwnError || body }
  }

  /** Asserts that both apps answer alike, and as `expected`. A function gives each app a request of its own. */
  async function compare(
    t: Test,
    path: string,
    expected: Partial<Seen>,
    request: Comparing | ((app: FastifyInstance) => Promise<Comparing>) = {},
  ): Promise<void> {
    const seen = []
    for (const app of apps) {
      const { isOwnError, ...sending } = typeof request === 'function' ? await request(app) : request
      seen.push(comparable(await see(app, prefix + path, sending), isOwnError))
    }
    t.strictSame(seen[1], seen[0], `${path} is the same as an action`)
    t.hasStrict(seen[1], expected, `${path} answers as expected`)
  }
  return { apps, ours, prefix, compare }
}
