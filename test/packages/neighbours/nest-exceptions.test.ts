import { mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { fileURLToPath } from 'node:url'
import * as nest from '@nestjs/common'
import {
  BadRequestException,
  ConflictException,
  ForbiddenException as Forbidden,
  GoneException,
  HttpException,
  HttpStatus,
  NotFoundException,
} from '@nestjs/common'
import t from 'tap'
import { bothWays } from '../../harness/both-ways.js'
import { assertDocumented } from '../../harness/contract.js'
import { statusesOf } from '../../harness/document.js'
import { answerOf, send } from '../../harness/send.js'

export class UserService {
  async register(): Promise<void> {
    throw new ConflictException('This address is taken')
  }
}

export class NoSuchUser extends NotFoundException {
  constructor(name: string) {
    super(`No user ${name}`)
  }
}

export class Unpaid extends HttpException {
  constructor() {
    super('Pay first', HttpStatus.PAYMENT_REQUIRED)
  }
}

export class DomainException extends HttpException {}
export class Expired extends GoneException {}

/** It only shares its name with NestJS's. */
class UnauthorizedException extends Error {}

function fail(status: HttpStatus): never {
  throw new HttpException('Failed', status)
}

function orThrow(value: unknown, Class: new () => Error): void {
  if (!value) throw new Class()
}

interface Store {
  /** @throws {BadRequestException} */
  put(): void
}
const store = new Proxy({} as Store, { get: () => () => orThrow(null, BadRequestException) })

export class UserController {
  private readonly users = new UserService()

  serviceAction() {
    return this.users.register()
  }
  renamedAction() {
    throw new Forbidden()
  }
  namespaceAction() {
    throw new nest.UnprocessableEntityException('Too young')
  }
  subclassAction() {
    throw new NoSuchUser('kim')
  }
  literalAction() {
    throw new HttpException('Locked', 423)
  }
  enumAction() {
    throw new HttpException({ message: 'Slow down' }, HttpStatus.TOO_MANY_REQUESTS)
  }
  superAction() {
    throw new Unpaid()
  }
  passedOnAction() {
    throw new DomainException('Too early', 425)
  }
  helperAction() {
    fail(HttpStatus.FAILED_DEPENDENCY)
  }
  classArgumentAction() {
    orThrow(null, NotFoundException)
  }
  taggedAction() {
    store.put()
  }
  mappedAction() {
    throw new Expired()
  }
  namesakeAction() {
    throw new UnauthorizedException()
  }
  async caughtAction() {
    try {
      await this.users.register()
    } catch (error) {
      if (!(error instanceof HttpException)) throw error
    }
  }
}

const thrown = {
  service: 409,
  renamed: 403,
  namespace: 422,
  subclass: 404,
  literal: 423,
  enum: 429,
  super: 402,
  'passed-on': 425,
  helper: 424,
  'class-argument': 404,
  tagged: 400,
  mapped: 451,
}
const errorStatusesOf = (document: object, route: string) =>
  statusesOf(document, route).filter((status) => Number(status) >= 400)

t.test("NestJS's exceptions are documented as they are sent", (t) =>
  bothWays(t, { controllers: [UserController], errors: [[Expired, 451]] }, async (t, app, warnings) => {
    for (const [action, status] of Object.entries(thrown)) {
      const route = `POST /users/${action}`
      const response = await send(app, route)
      t.strictSame(
        [response.statusCode, errorStatusesOf(app.openapi(), route)],
        [status, [`${status}`]],
        action,
      )
      assertDocumented(t, app, route, response)
    }
    const conflict = await send(app, 'POST /users/service')
    t.strictSame(answerOf(conflict), [409, { code: 409, message: 'This address is taken' }])
    t.strictSame(errorStatusesOf(app.openapi(), 'POST /users/namesake'), [])
    t.strictSame(errorStatusesOf(app.openapi(), 'POST /users/caught'), [])
    t.strictSame(warnings, [])
  }),
)

t.test('so is every exception that the package exports', async (t) => {
  const exceptions = Object.entries<any>(nest).filter(
    ([, value]) => value?.prototype instanceof HttpException,
  )
  t.ok(exceptions.length >= 21)
  const folder = mkdtempSync(fileURLToPath(new URL('generated-', import.meta.url)))
  t.teardown(() => rmSync(folder, { recursive: true }))
  const actions = exceptions.map(([name]) => `${name.toLowerCase()}Action() { throw new nest.${name}() }`)
  const source = `import * as nest from '@nestjs/common'\nexport class AllController {\n${actions.join('\n')}\n}`
  writeFileSync(`${folder}/all.ts`, source)
  const { AllController } = await import(`${folder}/all.ts`)

  await bothWays(t, { controllers: [AllController] }, (t, app) => {
    for (const [name, Exception] of exceptions) {
      const documented = errorStatusesOf(app.openapi(), `POST /alls/${name.toLowerCase()}`)
      t.strictSame(documented, [String(new Exception().getStatus())], name)
    }
  })
})
