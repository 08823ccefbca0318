import { readFileSync } from 'node:fs'
import t from 'tap'
import { assertDocumented, documentAccepts } from '../../harness/contract.js'
import { answerOf, errorsOf, send } from '../../harness/send.js'
import { startApp } from '../../harness/start-app.js'
import type { CreateOrderRequest, CreateUserRequest } from '../fixtures/shop.js'

export class UserController {
  createAction(body: CreateUserRequest) {
    return body
  }
}

export class OrderController {
  createAction(body: CreateOrderRequest) {
    return body
  }
}

const rows = JSON.parse(readFileSync(new URL('../fixtures/requests.json', import.meta.url), 'utf8'))
const kim = { name: 'Kim', email: 'kim@example.com', age: 30 }

const moreUsers: [title: string, body: unknown, errors: string[]][] = [
  [
    'errors follow the fields, not the keys sent',
    { age: 0, email: 'x' },
    ['name is required', 'email must be a valid email address', 'age must be at least 1'],
  ],
  [
    'a missing field stands among the others',
    { name: ' ', age: 0 },
    ['name must not be blank', 'email is required', 'age must be at least 1'],
  ],
  ['a fraction gets the type error alone', { ...kim, age: 0.5 }, ['age must be of type integer']],
  [
    'a number for an enum of text gets the type error alone',
    { ...kim, status: 1 },
    ['status must be of type string'],
  ],
  ['a boolean is not a number', { ...kim, age: true }, ['age must be of type integer']],
  ['a list of one is not its item', { ...kim, name: ['Kim'] }, ['name must be of type string']],
  [
    'a day that does not exist is no date',
    { ...kim, birthDate: '2023-02-29' },
    ['birthDate must be a valid date'],
  ],
  ['a URL needs a host', { ...kim, website: 'mailto:kim@example.com' }, ['website must be a valid URL']],
  [
    'tabs, line ends and no-break spaces are blank',
    { ...kim, name: '\t\n\u00a0' },
    ['name must not be blank'],
  ],
  ['an array is not the body', [kim], ['body must be of type object']],
  ['text is not the body', 'Kim', ['body must be of type object']],
]

t.test('request bodies', async (t) => {
  const app = await startApp(t, { controllers: [UserController, OrderController] })

  for (const { url, body, status, errors } of rows) {
    await t.test(
      `${url} answers ${status}: ${errors.join('; ') || JSON.stringify(body).slice(-60)}`,
      async (t) => {
        const response = await send(app, `POST ${url}`, body)
        t.equal(response.statusCode, status)
        if (status === 422) t.strictSame(response.json(), { code: 422, message: 'Validation failed', errors })
        t.equal(documentAccepts(app, `POST ${url}`, body), status === 201, 'the document agrees')
        assertDocumented(t, app, `POST ${url}`, response)
      },
    )
  }

  for (const [title, body, errors] of moreUsers) {
    t.strictSame(errorsOf(await send(app, 'POST /users', body)), errors, title)
  }

  t.strictSame(
    answerOf(await send(app, 'POST /users', { ...kim, isAdmin: true })),
    [201, { ...kim, phone: null, status: 'active', website: null, birthDate: null, mobile: null }],
    'defaults are filled and unknown fields dropped',
  )
})
