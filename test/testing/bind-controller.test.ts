import { ApiController } from 'fastify-phalcon-openapi'
import { bindController } from 'fastify-phalcon-openapi/testing'
import t from 'tap'

class OrderController extends ApiController<{ name: string }> {
  async getAction(id: number) {
    await Promise.resolve()
    this.request.log.info('Looking')
    return id === 1 ? { owner: this.principal.name } : this.notFound('No such order')
  }

  createAction() {
    this.reply.code(202).header('Location', '/orders/1').type('text/plain')
    return this.request.headers['x-tenant']
  }

  versionAction() {
    return this.app.version
  }
}

t.test('each controller has its own principal', async (t) => {
  const [kim, lee] = ['kim', 'lee'].map((name) =>
    bindController(new OrderController(), { principal: { name } }),
  )
  t.strictSame(await Promise.all([kim!.getAction(1), lee!.getAction(1)]), [
    { owner: 'kim' },
    { owner: 'lee' },
  ])
  t.has(await kim!.getAction(2), { status: 404, body: { message: 'No such order' } })
  t.equal(bindController(kim!).principal, undefined, 'a second binding replaces the first')
})

t.test('the request has what the test gives, and the reply records', async (t) => {
  const orders = bindController(new OrderController(), { request: { headers: { 'X-Tenant': 'a' } } })
  t.equal(orders.createAction(), 'a')
  t.equal(orders.reply.statusCode, 202)
  t.strictSame(orders.reply.getHeaders(), { location: '/orders/1', 'content-type': 'text/plain' })
  t.has(orders.reply.redirect('/orders', 303), { statusCode: 303, sent: true })
  t.equal(bindController(orders).reply.redirect('/orders').statusCode, 302)
  t.equal(bindController(orders).reply.code(200).redirect('/orders').statusCode, 200, 'as in Fastify')
  const send = () => orders.reply
  t.equal(bindController(orders, { reply: { send } }).reply.send, send)
})

t.test('what is missing is named', async (t) => {
  t.equal(bindController(new OrderController(), { app: { version: '5' } }).versionAction(), '5')
  t.throws(() => bindController(new OrderController()).versionAction(), /Pass `app` to bindController/)
  for (const wrong of [OrderController, {}, undefined])
    t.throws(() => bindController(wrong as never), /an instance of a class that extends ApiController/)
})
