import { Readable } from 'node:stream'
import { pipeline } from 'node:stream/promises'
import { setImmediate as nextTurn } from 'node:timers/promises'
import type { FastifyReply } from 'fastify'
import t from 'tap'
import {
  ApiController,
  ApiResponse,
  Delete,
  HttpError,
  type int,
  RouteOptions,
} from 'fastify-phalcon-openapi'
import { bothWays, startWatched } from '../../harness/both-ways.js'
import { operationOf, statusesOf } from '../../harness/document.js'
import { send } from '../../harness/send.js'
import { startUpError } from '../../harness/start-app.js'

declare module 'fastify' {
  interface FastifyReply {
    sendSoon(text: string): void
    markSeen(): void
  }
}

export class Note {
  text!: string
}

const note = { text: 'hi', secret: 1 } as Note
const waiting: FastifyReply[] = []

function sendLater<Body>(reply: FastifyReply, status: number, body: Body): void {
  setImmediate(() => reply.code(status).send(body))
}

async function sendAfterWork(reply: FastifyReply): Promise<void> {
  await nextTurn()
  reply.send('worked')
}

async function refuseUnless(reply: FastifyReply, check: Promise<void>): Promise<void> {
  await check.catch(() => void reply.code(403).send())
}

function succeed<Data>(reply: FastifyReply, data: Data) {
  return reply.send({ ok: true, result: { data } })
}

function orElse(isFine: boolean, fallback: () => void): void {
  if (!isFine) fallback()
}

function admit(reply: FastifyReply, level: number): void {
  const deny = () => reply.code(403).send()
  if (level === 0) deny()
  orElse(level !== 1, () => reply.code(402).send())
  ;[level].filter((each) => each === 2).forEach(() => reply.code(401).send())
}

function poll(reply: FastifyReply, tries: number): void {
  if (tries > 0) whenReady(() => poll(reply, tries - 1))
  else reply.send('at last')
}

function finishLater(reply: FastifyReply): void {
  setImmediate(finish)
  function finish() {
    reply.send('finished')
  }
}

function whenReady(callback: () => void): void {
  setImmediate(callback)
}

function giveUpAfter(reply: FastifyReply, source: Readable): void {
  source.on('error', () => reply.code(502).send())
}

export class OwnController extends ApiController {
  getLaterAction(reply: FastifyReply) {
    sendLater(reply, 202, note)
  }
  async getUnawaitedAction(reply: FastifyReply) {
    void sendAfterWork(reply)
  }
  getCallbackAction(reply: FastifyReply) {
    return whenReady(() => reply.send('ready'))
  }
  async getStartedAction(reply: FastifyReply) {
    await Promise.resolve(whenReady(() => reply.send('started')))
  }
  getWrappedAction(reply: FastifyReply) {
    return succeed(reply, note)
  }
  getFinallyAction(reply: FastifyReply) {
    try {
      return note
    } finally {
      reply.code(202)
    }
  }
  getAdmittedAction(reply: FastifyReply, level: int) {
    admit(reply, level)
  }
  getRetriedAction(reply: FastifyReply) {
    poll(reply, 2)
  }
  getFinishedAction(reply: FastifyReply) {
    finishLater(reply)
  }
  getLocalAction(reply: FastifyReply, allowed: boolean) {
    const deny = () => reply.code(403).send()
    if (!allowed) deny()
  }
  getMethodAction() {
    this.finishSoon()
  }
  getDecoratedAction(reply: FastifyReply, soon: boolean) {
    if (soon) reply.sendSoon('soon')
    else reply.markSeen()
  }
  getPolledAction(reply: FastifyReply) {
    waiting.push(reply)
    setImmediate(() => this.app.inject('/owns/wake').then())
  }
  getWakeAction() {
    waiting.splice(0).forEach((reply) => reply.send('polled'))
  }
  getRawAction({ raw }: FastifyReply) {
    raw.writeHead(203, { 'content-type': 'text/plain' })
    setImmediate(() => raw.end('raw'))
  }
  async getRawLaterAction(reply: FastifyReply) {
    const response = reply.raw
    setImmediate(() => response.end('raw later'))
  }
  getPipedAction(reply: FastifyReply, piped: boolean) {
    if (piped) Readable.from(['pi', 'ped']).pipe(reply.raw)
  }
  async getPipelineAction(reply: FastifyReply) {
    await pipeline(Readable.from(['pipe', 'line']), reply.raw)
  }
  async getGuardedAction(reply: FastifyReply, allowed: boolean) {
    await refuseUnless(reply, allowed ? Promise.resolve() : Promise.reject(new Error('no')))
  }
  getWatchedAction(reply: FastifyReply) {
    giveUpAfter(reply, Readable.from([]))
    reply.raw.setHeader('x-watched', 'yes')
    reply.raw.on('close', () => {})
  }
  getMissingAction(found: boolean) {
    return found ? note : new HttpError(404, 'No such note')
  }
  getRefusedAction(reply: FastifyReply) {
    return reply.send(new HttpError(409))
  }
  getWebAction() {
    return new Response('<p>', { status: 202, headers: { 'Content-Type': 'text/html', 'X-Web': '1' } })
  }
  async getWebJsonAction(): Promise<Response> {
    return Response.json({ ok: true })
  }
  getFetchedAction() {
    return fetch('data:text/plain,fetched')
  }
  getLazyAction(): PromiseLike<Note> {
    // oxlint-disable-next-line unicorn/no-thenable
    return { then: (resolve, reject) => Promise.resolve(note).then(resolve, reject) }
  }

  private finishSoon(): void {
    setImmediate(() => this.reply.type('text/html').send('<p>'))
  }
}

const answers: [url: string, status: number, body: string, documented: string[]][] = [
  ['later', 202, '{"text":"hi"}', ['application/json']],
  ['unawaited', 200, 'worked', ['text/plain']],
  ['callback', 200, 'ready', ['text/plain']],
  ['started', 200, 'started', ['text/plain']],
  ['wrapped', 200, '{"ok":true,"result":{"data":{"text":"hi"}}}', ['application/json']],
  ['finally', 202, '{"text":"hi"}', ['application/json']],
  ['admitted?level=0', 403, '', []],
  ['admitted?level=1', 402, '', []],
  ['admitted?level=2', 401, '', []],
  ['admitted?level=3', 200, '', []],
  ['retried', 200, 'at last', ['text/plain']],
  ['finished', 200, 'finished', ['text/plain']],
  ['local?allowed=true', 200, '', []],
  ['local?allowed=false', 403, '', []],
  ['method', 200, '<p>', ['text/html']],
  ['decorated?soon=true', 200, 'soon', ['text/plain']],
  ['decorated?soon=false', 200, '', ['text/plain']],
  ['polled', 200, 'polled', ['application/json', '*/*']],
  ['wake', 200, '', []],
  ['raw', 203, 'raw', ['text/plain']],
  ['raw-later', 200, 'raw later', ['*/*']],
  ['piped?piped=true', 200, 'piped', ['*/*']],
  ['piped?piped=false', 200, '', ['*/*']],
  ['pipeline', 200, 'pipeline', ['*/*']],
  ['guarded?allowed=true', 200, '', []],
  ['guarded?allowed=false', 403, '', []],
  ['watched', 200, '', []],
  ['missing?found=false', 404, '{"code":404,"message":"No such note"}', ['application/json']],
  ['refused', 409, '{"code":409,"message":"Conflict"}', ['application/json']],
  ['web', 202, '<p>', ['text/html']],
  ['web-json', 200, '{"ok":true}', ['application/json']],
  ['fetched', 200, 'fetched', ['application/json', '*/*']],
  ['lazy', 200, '{"text":"hi"}', ['application/json']],
]

t.test('an action that answers by itself is left to, and any other ends', (t) =>
  bothWays(
    t,
    { controllers: [OwnController] },
    async (t, app, warnings) => {
      const document = app.openapi()
      for (const [url, status, body, documented] of answers) {
        const response = await send(app, `GET /owns/${url}`)
        const { content = {} } = operationOf(document, `GET /owns/${url.split('?')[0]}`).responses[status]
        t.strictSame(
          [response.statusCode, response.body, Object.keys(content)],
          [status, body, documented],
          url,
        )
      }
      t.strictSame(statusesOf(document, 'GET /owns/later'), ['202', 'default'])
      t.hasProp(operationOf(document, 'GET /owns/fetched').responses.default.content, '*/*')
      t.match(await send(app, 'HEAD /owns/web'), { statusCode: 202, headers: { 'x-web': '1' }, body: /^$/ })
      t.strictSame(warnings, [])
    },
    {
      before(app) {
        app.decorateReply('sendSoon', function (text: string) {
          setImmediate(() => this.send(text))
        })
        app.decorateReply('markSeen', function () {
          this.header('x-seen', 'yes')
        })
      },
    },
  ),
)

interface Renderer {
  render(reply: FastifyReply): void
}

interface Full extends Note {
  author: string
}

const renderer: Renderer = { render: () => {} }

export class DoubtController extends ApiController {
  @ApiResponse(200, Note) createAction(): Note {
    return note
  }
  @Delete('/{name}/follow') deleteFollowAction(name: string): Note {
    return { text: name }
  }
  getRenderedAction(reply: FastifyReply) {
    renderer.render(reply)
  }
  getMixedAction(reply: FastifyReply, later: boolean) {
    if (later) sendLater(reply, 200, 'later')
  }
  async *listAction() {
    yield note
    yield { ...note, author: 'kim' } as Full
  }
  async *listCallsAction() {
    yield { call: () => 1 }
  }
  @RouteOptions({ websocket: true } as object) getSocketAction() {}
  getComputedAction(reply: FastifyReply, status: int) {
    reply.code(status)
    return note
  }
  @ApiResponse(200, Note) createSentAction(reply: FastifyReply) {
    reply.send(note)
  }

  @ApiResponse(202, Note) createQueuedAction(reply: FastifyReply) {
    reply.code(202).send(note)
  }
  @ApiResponse(204) deleteAction(id: int) {
    return id === 1 ? note : null
  }
  @ApiResponse(200, Note) deleteDraftAction(): Note {
    return note
  }
  @ApiResponse(202, Note) @ApiResponse(304) createJobAction(queued: boolean) {
    return queued ? this.json(note, 202) : note
  }
  @ApiResponse(202, Note) createAnyAction(reply: FastifyReply, status: int): Note {
    reply.code(status)
    return note
  }
  getReturnedAction(reply: FastifyReply) {
    renderer.render(reply)
    return reply
  }
}

t.test('answers that are not what they seem are reported, and no others', async (t) => {
  const { app, warnings } = await startWatched(t, { controllers: [DoubtController] })
  t.strictSame(
    warnings.map(({ code, text }) => `${code} ${/DoubtController\.(\w+)/.exec(text)![1]}`),
    [
      'FST_PHALCON_UNSENT_RESPONSE createAction',
      'FST_PHALCON_DISCARDED_RESULT deleteFollowAction',
      'FST_PHALCON_UNREAD_ANSWER getRenderedAction',
      'FST_PHALCON_UNREAD_ANSWER getMixedAction',
      'FST_PHALCON_UNREAD_ANSWER listAction',
      'FST_PHALCON_UNREAD_ANSWER listCallsAction',
      'FST_PHALCON_UNREAD_ANSWER getComputedAction',
      'FST_PHALCON_UNSENT_RESPONSE createSentAction',
      'FST_PHALCON_UNREAD_ANSWER getSocketAction',
    ],
  )
  t.match(warnings[0]!.text, /own-answers\.test\.ts:\d+ .*it answers 201.*this\.json\(value, 200\)/)
  for (const url of ['/doubts/rendered', '/doubts/mixed?later=false'])
    t.equal((await send(app, `GET ${url}`)).statusCode, 200, 'in doubt, the request does not hang')
  t.hasStrict(await send(app, 'GET /doubts/computed?status=202'), { statusCode: 202, body: '{"text":"hi"}' })
  const { code } = await startUpError(t, { controllers: [DoubtController], strict: true })
  t.equal(code, 'FST_PHALCON_UNSENT_RESPONSE')
})
