import { Digit, Message, Messages, PresenceOf, Validation } from 'fastify-phalcon-openapi/validation'
import t from 'tap'
import { texts } from './harness.js'

t.test("initialize runs once, after a subclass's fields exist", async (t) => {
  class Named extends Validation {
    field = 'name'
    calls = 0
    override initialize() {
      this.calls++
      this.add(this.field, new PresenceOf())
    }
  }
  const validation = new Named().add('age', new PresenceOf())
  t.equal(validation.getValidators().length, 2)
  t.strictSame(texts(await validation.validate({})), ['name is required', 'age is required'])
  t.equal(validation.calls, 1)
})

t.test('calls that wait for an async initialize keep what they bound', async (t) => {
  class Slow extends Validation {
    override async initialize() {
      await Promise.resolve()
      this.add('n', new Digit())
    }
  }
  const validation = new Slow()
  const entities = [{}, {}]
  const results = await Promise.all(
    ['1', 'x'].map((n, index) => validation.bind(entities[index]!, { n }).validate()),
  )
  t.strictSame(results.map(texts), [[], ['n must contain only digits']])
  t.strictSame(entities, [{ n: '1' }, { n: 'x' }])
})

t.test('a failed initialize fails every call', async (t) => {
  class Broken extends Validation {
    override initialize() {
      throw new Error('no rules')
    }
  }
  const validation = new Broken()
  await t.rejects(validation.validate({}), { message: 'no rules' })
  await t.rejects(validation.validate({}), { message: 'no rules' })
})

t.test('beforeValidation can cancel, which never looks like a pass', async (t) => {
  class Login extends Validation<{ host: string }> {
    override async beforeValidation({ host }: { host: string }, _entity: unknown, messages: Messages) {
      if (host === 'shop') messages.appendMessage(new Message('Wrong host'))
      return host === 'admin'
    }
  }
  const validation = new Login().add('name', new PresenceOf())
  t.strictSame(texts(await validation.validate({ host: 'admin' })), ['name is required'])
  t.strictSame(texts(await validation.validate({ host: 'shop' })), ['Wrong host'])
  t.strictSame(texts(await validation.validate({ host: 'blog' })), ['Validation was cancelled'])
})

t.test('validators added by a hook last for its run', async (t) => {
  class Order extends Validation<{ gift?: boolean }> {
    override beforeValidation({ gift }: { gift?: boolean }) {
      if (gift) this.add('card', new PresenceOf())
    }
  }
  const validation = new Order()
  t.equal((await validation.validate({ gift: true })).length, 1)
  t.equal((await validation.validate({})).length, 0)
})

t.test('afterValidation can run a nested validation, even its own', async (t) => {
  type Node = { name?: string; phone?: object; parent?: Node }
  class Company extends Validation<Node> {
    phone = new Validation().add('number', new Digit())
    override async afterValidation(data: Node, _entity: unknown, messages: Messages) {
      if (data.phone) messages.appendMessages(await this.phone.validate(data.phone))
      if (data.parent) messages.appendMessages(await this.validate(data.parent))
    }
  }
  const messages = await new Company()
    .add('name', new PresenceOf())
    .validate({ name: 'A', phone: { number: 'x' }, parent: {} })
  t.strictSame(texts(messages), ['number must contain only digits', 'name is required'])
})

t.test('validate resolves to what getMessages returns', async (t) => {
  class Loud extends Validation {
    override getMessages() {
      return new Messages([...super.getMessages()].map((message) => new Message(`${message}!`)))
    }
  }
  t.strictSame(texts(await new Loud().add(['a', 'b'], new PresenceOf()).validate({})), [
    'a is required!',
    'b is required!',
  ])
})
