import type { FastifyReply } from 'fastify'
import { ApiController, ApiResponse, type Page } from 'fastify-phalcon-openapi'
import t from 'tap'
import { bothWays } from '../../harness/both-ways.js'
import { send } from '../../harness/send.js'
import { startUpError } from '../../harness/start-app.js'

// Release 0.1 did not follow the reply into these helpers, and started each of these controllers under `strict: true`.

const audit: { note(reply: FastifyReply): void } = { note() {} }
const someStatus: number = 200
declare const upload: { file: File }

function label(reply: FastifyReply): void
function label(reply: FastifyReply, status: number): void
function label(reply: FastifyReply, status?: number): void {
  if (status) reply.code(status)
}

export class OverloadController extends ApiController {
  private note(): void
  private note(text: string): void
  private note(_text?: string): void {
    audit.note(this.reply)
  }

  private finish(): void
  private finish(isEmpty: boolean): void
  private finish(_isEmpty?: boolean): void {
    this.reply.code(204)
  }

  getLostAction() {
    this.note()
  }

  getComputedAction(reply: FastifyReply) {
    label(reply, someStatus)
    return { name: 'Kim' }
  }

  getDiscardedAction() {
    this.finish()
    return { name: 'Kim' }
  }
}

export class PagedController extends ApiController {
  override paginate<Item>(items: readonly Item[], total: number, page: number, perPage: number): Page<Item> {
    this.reply.code(someStatus)
    return { data: [...items], total, page, per_page: perPage }
  }

  listAction() {
    return this.paginate(['Kim'], 1, 1, 20)
  }
}

export class JsonController extends ApiController {
  override json(): any {
    audit.note(this.reply)
  }

  listAction() {
    this.json()
  }
}

export class Base extends ApiController {
  protected prepare(): void {}

  listAction() {
    this.prepare()
    return ['Kim']
  }
}

export class ComputedController extends Base {
  protected override prepare(): void {
    this.reply.code(someStatus)
  }
}

export class EmptiedController extends Base {
  protected override prepare(): void {
    this.reply.code(204)
  }
}

export class UnsendableController extends ApiController {
  private answer(): void
  private answer(isEmpty: boolean): void
  private answer(_isEmpty?: boolean): void {
    this.reply.send(upload)
  }

  listAction() {
    this.answer()
  }
}

export class AmbiguousController extends Base {
  protected override prepare(): void {
    if (this.request.headers.range) this.reply.send({ name: 'Kim', age: 30 })
  }

  getOneAction() {
    this.prepare()
    return { name: 'Kim' }
  }
}

export class Promised extends ApiController {
  protected prepare(): void {
    this.reply.code(202)
  }

  @ApiResponse(202)
  runAction() {
    this.prepare()
  }
}

export class UnsentController extends Promised {
  protected override prepare(): void {}
}

export class PlainHelperController extends ApiController {
  private prepare(): void {
    this.reply.code(someStatus)
  }

  listAction() {
    this.prepare()
    return ['Kim']
  }
}

const controllers = [
  OverloadController,
  PagedController,
  JsonController,
  ComputedController,
  EmptiedController,
  UnsendableController,
  AmbiguousController,
  UnsentController,
]

t.test('what is found in an override or an overload does not stop strict: true', (t) =>
  bothWays(t, { controllers, strict: true }, async (t, app, warnings) => {
    t.strictSame([...new Set(warnings.map(({ code }) => code))], ['FST_PHALCON_UNREAD_OVERRIDE'])
    t.strictSame(
      warnings.map(({ text }) => /\w+Controller\.\w+/.exec(text)![0]),
      [
        'OverloadController.getLostAction',
        'OverloadController.getComputedAction',
        'OverloadController.getDiscardedAction',
        'PagedController.listAction',
        'JsonController.listAction',
        'ComputedController.listAction',
        'EmptiedController.listAction',
        'UnsendableController.listAction',
        'UnsentController.runAction',
      ],
    )
    t.strictSame((await send(app, 'GET /overloads/computed')).json(), { name: 'Kim' })
  }),
)

t.test('what is found in a plain helper still does', async (t) => {
  const error = await startUpError(t, { controllers: [PlainHelperController], strict: true })
  t.equal(error.code, 'FST_PHALCON_UNREAD_ANSWER')
})
