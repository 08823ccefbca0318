import { createClient } from '@libsql/client'
import { drizzle } from 'drizzle-orm/libsql'
import t from 'tap'
import { ApiController, ApiPaginated, type int } from 'fastify-phalcon-openapi'
import { useDatabase } from 'fastify-phalcon-openapi/model'
import { assertDocumented } from '../harness/contract.js'
import { answerOf, assertBlames, errorsOf, send } from '../harness/send.js'
import { startApp } from '../harness/start-app.js'
import { createUsers, User } from './fixtures/user-model.js'

let received: any

const first = async () => (await User.findFirst(1))!

export interface Team {
  lead: User | null
  members: User[]
}

export class UserController extends ApiController {
  listAction(page: int = 1, limit: int = 20) {
    return User.paginate({ page, limit })
  }
  getAction(id: int) {
    return User.findFirst(id)
  }
  createAction(body: User) {
    received = body
    return body.saveOrFail()
  }

  async patchAction(id: int, body: Partial<User>) {
    received = body
    const user = await User.findFirst(id)
    return user ? this.json(await user.assign(body).saveOrFail()) : this.notFound('User not found')
  }

  teamAction(body: Team) {
    received = body.members[0]
  }
  pickAction(body: Pick<User, 'name' | 'passwordHash'>) {
    received = body
  }
  omitAction(body: Omit<User, 'role'>) {
    received = body
  }

  @ApiPaginated() listSlicedAction() {
    return User.find()
  }
  async getTeamAction(): Promise<Team> {
    return { lead: await first(), members: await User.find() }
  }
  async getPartialAction(): Promise<Partial<User>> {
    return first()
  }
  async getPickAction(): Promise<Pick<User, 'name' | 'passwordHash'>> {
    return first()
  }
  async getSpreadAction() {
    return { ...(await first()), online: true }
  }
  async getJsonAction() {
    return (await first()).toJSON()
  }
  async getOpenAction(): Promise<Record<string, unknown>> {
    return { user: await first() }
  }
}

const kim = { id: 1, name: 'Kim', email: 'kim@example.com', role: 'member', born: '1970-01-02T00:00:00.000Z' }
const page = { data: [kim], total: 1, page: 1, per_page: 5 }

const views: [title: string, url: string, body: object][] = [
  ['in a page', '/users?limit=5', page],
  ['in a sliced array', '/users/sliced?limit=5', page],
  ['nested in a type', '/users/team', { lead: kim, members: [kim] }],
  ['as Partial<User>', '/users/partial', kim],
  ['as a Pick of the hidden column', '/users/pick', { name: 'Kim' }],
  ['spread', '/users/spread', { ...kim, online: true }],
  ['through toJSON()', '/users/json', kim],
  ['inside an open type', '/users/open', { user: kim }],
]

t.test('models over HTTP', async (t) => {
  const client = createClient({ url: ':memory:' })
  t.teardown(() => client.close())
  await client.execute(createUsers)
  await client.execute("insert into users values (1, 'Kim', 'kim@example.com', 'member', 86400, 'hash')")
  useDatabase(drizzle(client))
  const app = await startApp(t, { controllers: [UserController] })
  const hashOf = async (id: number) => (await User.findFirst(id))!.passwordHash

  await t.test('a record leaves without its hidden column', async (t) => {
    t.strictSame(answerOf(await send(app, 'GET /users/1')), [200, kim])
    for (const [title, url, body] of views) {
      const response = await send(app, `GET ${url}`)
      t.strictSame(answerOf(response), [200, body], title)
      assertDocumented(t, app, `GET ${url.split('?')[0]}`, response)
    }
    t.notMatch(JSON.stringify(app.openapi()), /passwordHash/i)
  })

  await t.test('a record that is not found is a 404', async (t) => {
    t.match(answerOf(await send(app, 'GET /users/99')), [404, { code: 404 }])
  })

  await t.test('as a body, a model is its insert schema', async (t) => {
    t.strictSame(errorsOf(await send(app, 'POST /users', {})), ['name is required', 'email is required'])
    t.strictSame(
      errorsOf(await send(app, 'POST /users', { name: 'x'.repeat(11), email: null, role: 'king', born: 1 })),
      [
        'name must be at most 10 characters',
        'email must not be null',
        'role must be one of: member, admin',
        'born must be of type string',
      ],
    )
  })

  await t.test('a client sets neither the key nor a hidden column', async (t) => {
    const lee = { name: '😀'.repeat(10), email: 'lee@example.com' }
    const response = await send(app, 'POST /users', { ...lee, id: 1, passwordHash: 'mine' })
    t.ok(received instanceof User)
    t.strictSame(answerOf(response), [201, { ...lee, id: 2, role: 'member', born: null }])
    t.equal(await hashOf(2), '')
    assertDocumented(t, app, 'POST /users', response)
  })

  await t.test('nor through a type made from the model', async (t) => {
    const user = { ...kim, passwordHash: 'mine' }
    const bodies = {
      'POST /users/team': { lead: null, members: [user] },
      'POST /users/pick': user,
      'POST /users/omit': user,
      'PATCH /users/1': user,
    }
    for (const [request, body] of Object.entries(bodies)) {
      received = undefined
      t.strictSame(errorsOf(await send(app, request, body)), [], request)
      t.equal(received.name, 'Kim')
      t.not(received.passwordHash, 'mine')
    }
    t.equal(await hashOf(1), 'hash')
  })

  await t.test('Partial<User> changes the columns sent and no other', async (t) => {
    await send(app, 'PATCH /users/1', { role: 'admin' })
    const response = await send(app, 'PATCH /users/1', { name: 'Kimi', id: 7 })
    t.strictSame(answerOf(response), [200, { ...kim, name: 'Kimi', role: 'admin' }])
    assertBlames(
      t,
      await send(app, 'PATCH /users/1', { name: 'x'.repeat(11) }),
      'name',
      "it keeps the columns' rules",
    )
  })

  await t.test('saveOrFail is a 422 with the messages, and stores nothing', async (t) => {
    const before = await User.count()
    const response = await send(app, 'POST /users', { name: 'Max', email: 'nope' })
    t.strictSame(answerOf(response), [
      422,
      { code: 422, message: 'Validation failed', errors: ['email must be a valid email address'] },
    ])
    assertDocumented(t, app, 'POST /users', response)
    assertBlames(
      t,
      await send(app, 'POST /users', { name: 'Max', email: kim.email }),
      'email',
      'a taken value',
    )
    t.equal(await User.count(), before)
  })

  await t.test('in the problem format, those messages have pointers', async (t) => {
    const app = await startApp(t, { controllers: [UserController], errorFormat: 'problem' })
    const response = await send(app, 'POST /users', { name: 'Max', email: 'nope' })
    t.match(answerOf(response), [
      422,
      { errors: [{ pointer: /^#\/email$/, detail: 'must be a valid email address' }] },
    ])
    assertDocumented(t, app, 'POST /users', response)
  })
})
