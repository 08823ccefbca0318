import type { FastifyReply } from 'fastify'
import t from 'tap'
import { ApiController, HttpError } from 'fastify-phalcon-openapi'
import { bothWays, startWatched } from '../../harness/both-ways.js'
import { operationOf, statusesOf } from '../../harness/document.js'
import { send } from '../../harness/send.js'
import { startUpError } from '../../harness/start-app.js'

interface Job {
  name: string
}

const job = { name: 'export', secret: 1 } as Job

class Responder {
  respond(reply: FastifyReply) {
    this.setStatus(reply)
  }
  protected setStatus(_reply: FastifyReply) {}
}

class QueueingResponder extends Responder {
  protected override setStatus(reply: FastifyReply) {
    reply.code(202)
  }
}

function accept(reply: FastifyReply) {
  reply.code(202)
}

/** Each action calls a helper in another way. Here they all leave the status alone. */
class Jobs extends ApiController {
  protected responder = new Responder()
  protected arrow = (_reply: FastifyReply) => {}
  protected alias = (_reply: FastifyReply) => {}

  getArgumentAction(reply: FastifyReply) {
    this.byArgument(reply)
    return job
  }
  getMemberAction() {
    this.byMember()
    return job
  }
  getNestedAction() {
    this.#outer()
    return job
  }
  getArrowAction(reply: FastifyReply) {
    this.arrow(reply)
    return job
  }
  getAliasAction(reply: FastifyReply) {
    this.alias(reply)
    return job
  }
  getServiceAction(reply: FastifyReply) {
    this.responder.respond(reply)
    return job
  }
  async getAwaitedAction() {
    await this.byPromise()
    return job
  }
  getClosureAction() {
    const finish = () => this.byMember()
    finish()
    return job
  }
  getOverloadedAction() {
    this.overloaded('export')
    return job
  }
  getInheritedAction() {
    return job
  }

  protected byArgument(_reply: FastifyReply) {}
  protected byMember() {}
  protected async byPromise() {}
  protected overloaded(_name: string) {}
  #outer() {
    this.byMember()
  }
}

export class PlainController extends Jobs {}

export class QueueController extends Jobs {
  protected override responder = new QueueingResponder()
  protected override arrow = (reply: FastifyReply) => void reply.code(202)
  protected override alias = accept

  override getInheritedAction() {
    return super.getMemberAction()
  }

  protected override byArgument(reply: FastifyReply) {
    reply.code(202)
  }
  protected override byMember() {
    this.reply.code(202)
  }
  protected override async byPromise() {
    await Promise.resolve()
    this.reply.code(202)
  }
  protected override overloaded(name: string): void
  protected override overloaded(id: number): void
  protected override overloaded(_key: string | number) {
    this.reply.code(202)
  }
}

export class GrandchildController extends QueueController {}

const ways = 'argument member nested arrow alias service awaited closure overloaded inherited'.split(' ')

abstract class Report extends ApiController {
  listAction() {
    this.prepare()
    return job
  }
  protected prepare() {
    this.finish()
  }
  protected abstract finish(): void
}

export class CreatedController extends Report {
  protected finish() {
    this.reply.code(201).header('x-created', 'yes')
  }
}

export class SilentController extends CreatedController {
  protected override finish() {}
}

export class ExtendedController extends CreatedController {
  protected override finish() {
    super.finish()
    this.reply.header('x-extended', 'yes')
  }
}

/** Its `prepare` reaches `finish` only through `super`. */
class Forwarding extends CreatedController {
  protected override prepare() {
    super.prepare()
  }
}

export class ForwardedController extends Forwarding {
  protected override finish() {
    this.reply.code(202)
  }
}

class Mixable extends ApiController {
  listAction() {
    this.prepare()
    return job
  }
  prepare() {
    this.finish()
  }
  finish() {
    this.reply.code(201)
  }
}

function Queueing<Base extends new (...args: any[]) => Mixable>(base: Base) {
  return class extends base {
    override finish() {
      this.reply.code(202)
    }
  }
}

const QueueingMixable = Queueing(Mixable)
export class MixedController extends QueueingMixable {}

class Crud<Item> extends ApiController {
  listAction(): Job {
    this.finish([])
    return job
  }
  protected finish(_items: Item[]) {}
}

export class GenericController extends Crud<Job> {
  protected override finish() {
    this.reply.code(202)
  }
}

export class CountedController extends ApiController {
  listAction() {
    return this.paginate([job], 1, 1, 20)
  }
  override paginate<Item>(items: readonly Item[], total: number, page: number, perPage: number) {
    this.reply.code(206)
    return super.paginate(items, total, page, perPage)
  }
}

class Delivery extends ApiController {
  listAction(reply: FastifyReply) {
    this.deliver(reply)
  }
  getRefusedAction(): Job {
    throw this.refusal()
  }
  getDeclinedAction() {
    return this.refusal()
  }
  protected deliver(_reply: FastifyReply) {}
  protected refusal(): HttpError {
    return new HttpError(409, 'Busy')
  }
}

export class LateController extends Delivery {
  protected override deliver(reply: FastifyReply) {
    setImmediate(() => reply.code(202).send(job))
  }
  protected override refusal(): HttpError {
    return new HttpError(423, 'Locked')
  }
}

interface Audit {
  record(reply: FastifyReply): void
}

const audit: Audit = { record() {} }

export class AuditedController extends Delivery {
  protected override deliver(reply: FastifyReply) {
    audit.record(reply)
  }
}

export class ReplaceableController extends ApiController {
  onDone: (reply: FastifyReply) => void = () => {}

  listAction(reply: FastifyReply) {
    Object.assign(this, { onDone: accept })
    this.onDone(reply)
    return job
  }
}

interface Step {
  next: Step & ((reply: FastifyReply) => void)
}

export class ChainController extends ApiController {
  listAction(reply: FastifyReply) {
    for (let step = undefined as Step | undefined; step;) {
      const { next } = step
      next(reply)
      step = next
    }
    return job
  }
}

const controllers = [
  PlainController,
  QueueController,
  GrandchildController,
  CreatedController,
  SilentController,
  ExtendedController,
  ForwardedController,
  MixedController,
  GenericController,
  CountedController,
  LateController,
  ReplaceableController,
  ChainController,
]

t.test('an inherited action answers as the overrides of its controller make it', (t) =>
  bothWays(t, { controllers }, async (t, app, warnings) => {
    const document = app.openapi()
    const documented = (path: string, digit: string) =>
      statusesOf(document, `GET ${path}`).filter((status) => status.startsWith(digit))
    const headersOf = (path: string, status: number) =>
      Object.keys(operationOf(document, `GET ${path}`).responses[status].headers ?? {})
    const check = async (path: string, status: number, body: object = { name: 'export' }) => {
      const response = await send(app, `GET ${path}`)
      t.strictSame([response.statusCode, response.json()], [status, body], `${path} answers ${status}`)
      t.strictSame(documented(path, '2'), [String(status)], `${path} documents only ${status}`)
    }

    for (const way of ways) {
      await check(`/plains/${way}`, 200)
      await check(`/queues/${way}`, 202)
      await check(`/grandchildren/${way}`, 202)
    }
    await check('/createds', 201)
    await check('/silents', 200)
    await check('/extendeds', 201)
    await check('/forwardeds', 202)
    await check('/mixeds', 202)
    await check('/generics', 202)
    await check('/lates', 202)
    await check('/counteds', 206, { data: [{ name: 'export' }], total: 1, page: 1, per_page: 20 })

    t.strictSame(headersOf('/createds', 201), ['x-created'])
    t.strictSame(headersOf('/silents', 200), [])
    t.strictSame(headersOf('/extendeds', 201), ['x-created', 'x-extended'])

    for (const path of ['/lates/refused', '/lates/declined']) {
      t.equal((await send(app, `GET ${path}`)).statusCode, 423, path)
      t.strictSame(documented(path, '4'), ['423'], `${path} documents the error of the override`)
    }

    const replaced = await send(app, 'GET /replaceables')
    t.equal(replaced.statusCode, 202, 'the first value of a typed field is not taken for the one that runs')
    await check('/chains', 200)
    t.strictSame(warnings, [])
  }),
)

t.test(
  'an override that hands the reply to unread code is reported, and stops only strict: all',
  async (t) => {
    const options = { controllers: [AuditedController] }
    const { app, warnings } = await startWatched(t, { ...options, strict: true })
    t.strictSame(
      warnings.map(({ code }) => code),
      ['FST_PHALCON_UNREAD_OVERRIDE'],
    )
    t.match(warnings[0]?.text, /AuditedController\.listAction.*overrides\.test\.ts:\d+ answers later/)
    t.equal((await send(app, 'GET /auditeds')).body, '')
    t.equal((await startUpError(t, { ...options, strict: 'all' })).code, 'FST_PHALCON_UNREAD_OVERRIDE')
  },
)
