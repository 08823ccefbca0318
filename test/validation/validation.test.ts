import {
  Alpha,
  Email,
  Message,
  Messages,
  PresenceOf,
  StringLength,
  Validation,
} from 'fastify-phalcon-openapi/validation'
import t from 'tap'
import { refusal, texts } from './harness.js'

t.test('validators run in the order in which they were added', async (t) => {
  const [presence, email, alpha] = [new PresenceOf(), new Email(), new Alpha()]
  const validation = new Validation([['name', presence]])
    .rules('email', [presence, email])
    .rule(['x', 'y'], alpha)
  t.strictSame(validation.getValidators(), [
    ['name', presence],
    ['email', presence],
    ['email', email],
    ['x', alpha],
    ['y', alpha],
  ])
  const messages = await validation.validate({ x: 'a', y: '1' })
  t.strictSame(
    [...messages].map((message) => `${message.getField()} ${message.getType()}`),
    ['name PresenceOf', 'email PresenceOf', 'email Email', 'y Alpha'],
  )
  t.equal(validation.getMessages(), messages)
  t.equal(validation.getValue('y'), '1')
})

t.test('a run keeps nothing of the one before', async (t) => {
  const validation = new Validation().add('name', new PresenceOf())
  t.equal((await validation.validate({ name: 'a' }, {})).length, 0)
  t.equal((await validation.validate()).length, 1)
})

t.test('data that is no object gets a message', async (t) => {
  t.strictSame(texts(await new Validation().validate('text')), ['data must be of type object'])
})

t.test('forms and maps are read by their entries', async (t) => {
  const validation = new Validation().add('email', new Email({ allowEmpty: true }))
  const form = new FormData()
  form.set('email', 'kim')
  for (const data of [form, new URLSearchParams('email=kim'), new Map([['email', 'kim']])]) {
    t.strictSame(texts(await validation.validate(data)), ['email must be a valid email address'])
  }
})

t.test('misuse throws and says what is wrong', async (t) => {
  t.throws(() => new Validation().add('', new Email()), refusal(/A field must be a name/))
  t.throws(
    () => new Validation().add('a', Email as never),
    refusal(/validator of a must be an object with a validate/),
  )
  t.throws(() => new Validation([new Email() as never]), refusal(/\[field, validator\] pair/))
  t.throws(
    () => new Validation().setLabels({ a: 1 as never }),
    refusal(/labels must be an object of strings/),
  )
  t.throws(() => new Messages().appendMessage('a' as never), refusal(/must be a Message/))
  t.throws(
    () => new Messages().appendMessages(new Validation().validate() as never),
    refusal(/await the validation/),
  )
})

t.test('bind assigns validated fields, filtered, and no others', async (t) => {
  const user = { name: '', isAdmin: false }
  const validation = new Validation().add('name', new Alpha()).setFilters('name', 'trim')
  t.equal((await validation.bind(user, { name: ' Kim ', isAdmin: true }).validate()).length, 0)
  t.strictSame(user, { name: 'Kim', isAdmin: false })
  t.equal(validation.getEntity(), user)
})

t.test('an entity is read and written through its accessors', async (t) => {
  class Person {
    #name = '1'
    getFirstName() {
      return this.#name
    }
    setFirstName(name: string) {
      this.#name = name
    }
  }
  const person = new Person()
  const validation = new Validation().add('first_name', new Alpha())
  t.equal((await validation.validate(null, person)).length, 1)
  t.equal(validation.getEntity(), person)
  t.equal((await validation.setEntity(person).validate({ first_name: 'Kim' })).length, 0)
  t.equal(person.getFirstName(), 'Kim')
})

t.test('a key named __proto__ replaces no prototype', async (t) => {
  const entity = {}
  await new Validation()
    .add('__proto__', new PresenceOf())
    .validate(JSON.parse('{"__proto__":{"a":1}}'), entity)
  t.equal(Object.getPrototypeOf(entity), Object.prototype)
})

t.test('labels stand for fields, and placeholders are filled once', async (t) => {
  const validation = new Validation()
    .add(['a', 'b'], new StringLength({ min: 2, message: ':field: :min, :other', label: { b: '$&' } }))
    .setLabels({ a: 'the :min' })
  t.strictSame([validation.getLabel('a'), validation.getLabel('c')], ['the :min', 'c'])
  t.strictSame(texts(await validation.validate({})), ['the :min: 2, :other', '$&: 2, :other'])
})

t.test('default messages can be translated and restored', async (t) => {
  const validation = new Validation().add('name', new PresenceOf())
  const previous = Validation.setDefaultMessages({ required: ':field fehlt' })
  t.strictSame(texts(await validation.validate({})), ['name fehlt'])
  Validation.setDefaultMessages(previous)
  t.throws(() => Validation.setDefaultMessages({ required: 'a', nope: 'b' } as never), refusal(/got 'nope'/))
  t.strictSame(texts(await validation.validate({})), ['name is required'])
})

t.test('Messages can be filtered, joined and serialized', async (t) => {
  const messages = await new Validation().add(['a', 'b'], new PresenceOf({ code: 7 })).validate({})
  const [message] = messages.filter('b')
  t.strictSame(
    [message?.getMessage(), message?.getField(), message?.getType(), message?.getCode()],
    ['b is required', 'b', 'PresenceOf', 7],
  )
  const joined = new Messages().appendMessage(new Message('Oh')).appendMessages(messages.filter('a'))
  t.strictSame(JSON.parse(JSON.stringify(joined)), [
    { message: 'Oh', field: '', type: 'InvalidValue', code: 0 },
    { message: 'a is required', field: 'a', type: 'PresenceOf', code: 7 },
  ])
  t.equal(joined.appendMessages(joined).length, 4)
})
