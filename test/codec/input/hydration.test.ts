import { randomUUID } from 'node:crypto'
import t from 'tap'
import { NotBlank, type int } from 'fastify-phalcon-openapi'
import { assertBlames, errorsOf, send, sendRaw } from '../../harness/send.js'
import { startApp } from '../../harness/start-app.js'

let received: any

export class Line {
  sku!: string
  count: int = 1

  label() {
    return `${this.count} x ${this.sku}`
  }
}

export class Basket {
  first?: Line
  lines: Line[] = []
  byName?: Record<string, Line>
  meta?: Record<string, unknown>

  total() {
    return this.lines.length
  }
  get empty() {
    return this.lines.length === 0
  }
}

export class Absences {
  optional?: string
  optionalNullable?: string | null
  orUndefined!: string | undefined
  undefinedDefault?: string = undefined
  nullable!: string | null
  constant: string | null = 'x'
  optionalConstant?: int = 3
}

export class Ticket {
  id: string = randomUUID()
  tags: string[] = ['new']
}

export class Member {
  @NotBlank() title!: string
  nick!: string | null
  role = 'member'
  stock!: number
}

export class FormController {
  basketAction(body: Basket) {
    received = body
  }
  absencesAction(body: Absences) {
    received = body
  }
  ticketAction(body: Ticket) {
    body.tags.push('seen')
    received = body
  }
  memberAction(body: Member) {
    received = body
  }
  patchAction(_id: int, body: Partial<Member>) {
    received = body
  }
  narrowAction(body: Partial<Omit<Member, 'role'>>) {
    received = body
  }
  linesAction(body: Line[]) {
    received = body
  }
}

t.test('hydration', async (t) => {
  const app = await startApp(t, { controllers: [FormController] })

  async function receive(request: string, body: unknown) {
    received = undefined
    const errors = errorsOf(await send(app, request, body))
    if (errors.length > 0) throw new Error(errors.join('\n'))
    return received
  }

  await t.test('the action gets real instances that hold declared fields only', async (t) => {
    const line = { sku: 'A', price: 0 }
    const basket = await receive('POST /forms/basket', {
      first: line,
      lines: [line],
      byName: { a: line },
      paid: true,
    })
    t.ok(basket instanceof Basket)
    t.strictSame(Object.keys(basket).toSorted(), ['byName', 'first', 'lines'])
    for (const nested of [
      basket.first,
      basket.lines[0],
      basket.byName.a,
      ...(await receive('POST /forms/lines', [line])),
    ]) {
      t.ok(nested instanceof Line)
      t.strictSame({ ...nested }, { sku: 'A', count: 1 })
    }
  })

  await t.test('an absent field is no key, null or its default', async (t) => {
    t.strictSame(
      { ...(await receive('POST /forms/absences', {})) },
      { nullable: null, constant: 'x', optionalConstant: 3 },
    )
    t.strictSame(Object.keys(received).toSorted(), ['constant', 'nullable', 'optionalConstant'])
  })

  await t.test('a sent null or zero is kept, not replaced by the default', async (t) => {
    const body = { optionalNullable: null, nullable: '', constant: null, optionalConstant: 0 }
    t.strictSame({ ...(await receive('POST /forms/absences', body)) }, body)
  })

  await t.test('? and undefined do not admit null', async (t) => {
    for (const field of ['optional', 'orUndefined', 'undefinedDefault', 'optionalConstant']) {
      t.strictSame(errorsOf(await send(app, 'POST /forms/absences', { [field]: null })), [
        `${field} must not be null`,
      ])
    }
  })

  await t.test('defaults are made anew for each request, and only constants are published', async (t) => {
    const first = await receive('POST /forms/ticket', {})
    const second = await receive('POST /forms/ticket', {})
    t.match(first.id, /^[\da-f-]{36}$/)
    t.not(first.id, second.id)
    t.strictSame(second.tags, ['new', 'seen'])
    const { properties, required = [] } = app.openapi().components.schemas.Ticket
    t.equal(properties.id.default, undefined)
    t.strictSame(properties.tags.default, ['new'])
    t.strictSame(required, [])
  })

  await t.test('a body is never coerced', async (t) => {
    for (const stock of [null, '7', '', true, [7]]) {
      assertBlames(
        t,
        await send(app, 'POST /forms/member', { title: 'a', stock }),
        'stock',
        JSON.stringify(stock),
      )
    }
    assertBlames(
      t,
      await sendRaw(app, 'POST /forms/member', '{"title":"a","stock":1e999}'),
      'stock',
      'an infinite number',
    )
  })

  await t.test('Partial holds only the keys sent, and keeps the rules', async (t) => {
    t.strictSame(Object.entries(await receive('PATCH /forms/1', { nick: 'K' })), [['nick', 'K']])
    t.strictSame(Object.keys(await receive('PATCH /forms/1', {})), [])
    t.strictSame(Object.entries(await receive('POST /forms/narrow', { stock: 1, role: 'admin' })), [
      ['stock', 1],
    ])
    t.strictSame(errorsOf(await send(app, 'PATCH /forms/1', { title: null })), ['title must not be null'])
    for (const request of ['PATCH /forms/1', 'POST /forms/narrow']) {
      t.strictSame(errorsOf(await send(app, request, { title: ' ' })), ['title must not be blank'], request)
    }
  })

  await t.test('keys named like a method or an accessor replace nothing', async (t) => {
    const body = {
      total: 5,
      empty: true,
      toString: 1,
      constructor: 'x',
      lines: [{ sku: 'A', label: 'free' }],
    }
    const basket = await receive('POST /forms/basket', body)
    t.strictSame([basket.total(), basket.empty, basket.lines[0].label()], [1, false, '1 x A'])
    t.equal(basket.constructor, Basket)
    t.strictSame(Object.keys(basket), ['lines'])
  })

  await t.test('a key that names a prototype is refused or harmless', async (t) => {
    const bodies = [
      '{"__proto__":{"admin":true}}',
      '{"\\u005f_proto__":{"admin":true}}',
      '{"constructor":{"prototype":{"admin":true}}}',
      '{"meta":{"__proto__":{"admin":true}}}',
      '{"byName":{"__proto__":{"sku":"A"}}}',
    ]
    for (const body of bodies) {
      received = new Basket()
      const { statusCode } = await sendRaw(app, 'POST /forms/basket', body)
      t.ok([200, 400, 422].includes(statusCode), body, { statusCode })
      t.equal(Object.getPrototypeOf(received), Basket.prototype)
      t.notOk(received.admin ?? received.meta?.admin ?? received.byName?.sku ?? ({} as any).admin)
    }
  })
})
