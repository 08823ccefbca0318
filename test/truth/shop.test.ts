import t from 'tap'
import buildApp from '../../examples/shop/app.js'
import { newDatabaseFile } from '../examples/start-example.js'
import { encodeForm, png } from '../harness/multipart.js'
import { send } from '../harness/send.js'
import { assertTruthful, crossExamine } from './assert-truthful.js'

const app = await buildApp(newDatabaseFile())
t.teardown(() => app.close())

const kim = { name: 'kim', password: 'correct horse battery' }
await send(app, 'POST /accounts', { ...kim, passwordConfirmation: kim.password })
const { token } = (await send(app, 'POST /accounts/login', kim)).json()
for (let id = 1; id <= 100; id++) {
  await send(app, 'POST /users', { name: 'Kim', email: 'kim@example.com', age: id })
  await send(app, 'POST /orders', {
    orderNumber: `A-${id}`,
    shippingAddress: { street: 'A', city: 'B', zip: '12345' },
  })
  const form = await encodeForm([['image', new File([png(1, 1)], 'kim.png')]])
  await app.inject({ method: 'PUT', url: `/users/${id}/avatar`, ...form })
}

let turn = 0
const knowledge = {
  authorization: `Bearer ${token}`,
  beyondSchema: [
    /^passwordConfirmation must be the same as password$/,
    /^name is already taken$/,
    /^image must be (an image|a file of type: image\/png)$/,
    // The DTO takes a NUL. It is the model that refuses one, when it is saved.
    /^\w+ contains a character that cannot be stored$/,
  ],
  // Chance alone would never repeat a password or guess one.
  adjust(route: string, body) {
    if (!route.includes('/accounts') || typeof body?.password !== 'string' || turn++ % 8 > 0) return body
    return route.endsWith('/login') ? kim : { ...body, passwordConfirmation: body.password }
  },
}

t.test('the shop does as its document says', (t) => assertTruthful(t, app, knowledge))

t.test('a document that lies is found out', async (t) => {
  const document = structuredClone(app.openapi()) as any
  const { CreateUserRequest, AddressDto, Account } = document.components.schemas
  CreateUserRequest.properties.age.maximum = 151
  AddressDto.properties.city.maxLength = 3
  Account.properties.id.type = 'string'
  delete document.paths['/orders/{id}'].get.responses[404]
  document.paths = {
    '/users': { post: document.paths['/users'].post },
    '/shipping-quotes': document.paths['/shipping-quotes'],
    '/orders/{id}': { get: document.paths['/orders/{id}'].get },
    '/accounts/me': document.paths['/accounts/me'],
  }

  t.hasProps((await crossExamine(app, document, 800, knowledge)).lies, [
    'POST /users: the server refuses what the document takes',
    'POST /shipping-quotes: the document refuses what the server takes',
    'GET /accounts/me: the answer breaks its schema',
    'GET /orders/{id}: the status is not documented',
  ])
})
