import {
  AbstractCombinedFieldsValidator,
  AbstractValidator,
  AbstractValidatorComposite,
  Alnum,
  Message,
  PresenceOf,
  StringLength,
  Validation,
  type PerField,
  type ValidatorOptions,
} from 'fastify-phalcon-openapi/validation'
import t from 'tap'
import { judge, refusal, texts } from './harness.js'

t.test('any object with a validate method is a validator', async (t) => {
  t.strictSame(await judge({ validate: () => true }, 1), [])
  t.strictSame(await judge({ validate: async () => false }, 1), ['field is not valid'])
  await t.rejects(
    judge({ validate: () => undefined as never }, 1),
    refusal(/must be true or false, got undefined/),
  )
})

t.test('AbstractValidator gives options and messages', async (t) => {
  class MultipleOf extends AbstractValidator<ValidatorOptions & { factor: PerField<number> }> {
    protected override template = ':field must be a multiple of :factor'
    validate(validation: Validation, field: string) {
      const factor = this.getFieldOption('factor', field)!
      if (Number(validation.getValue(field)) % factor === 0) return true
      validation.appendMessage(this.messageFactory(validation, field, { factor }))
      return false
    }
  }
  t.strictSame(await judge(new MultipleOf({ factor: 3 }), 6), [])
  t.strictSame(await judge(new MultipleOf({ factor: { field: 3 } }), 7), ['field must be a multiple of 3'])
  t.strictSame(await judge(new MultipleOf({ factor: 3, message: 'Not by :factor' }), 7), ['Not by 3'])
  t.strictSame(await judge(new MultipleOf({ factor: 3, allowEmpty: true }), undefined), [])
})

t.test('cancelOnFail can be set during a run, for that run', async (t) => {
  class Stop extends AbstractValidator {
    validate(validation: Validation, field: string) {
      if (validation.getValue('stop')) this.setOption('cancelOnFail', true)
      validation.appendMessage(new Message('Bad', field, 'Stop'))
      return false
    }
  }
  const validation = new Validation().rules('a', [new Stop(), new PresenceOf()])
  t.strictSame(texts(await validation.validate({ stop: true })), ['Bad'])
  t.strictSame(texts(await validation.validate({})), ['Bad', 'a is required'])
})

t.test('AbstractValidatorComposite runs its parts as a chain', async (t) => {
  class Username extends AbstractValidatorComposite {
    protected override validators = [
      new PresenceOf({ cancelOnFail: true }),
      new Alnum(),
      new StringLength({ min: 3 }),
    ]
  }
  class Empty extends AbstractValidatorComposite {}
  t.strictSame(await judge(new Username(), 'kim'), [])
  t.strictSame(await judge(new Username(), ''), ['field is required'])
  t.equal((await judge(new Username(), '!')).length, 2)
  t.strictSame(await judge(new Username({ message: ':field is no user name' }), '!'), [
    'field is no user name',
  ])
  await t.rejects(judge(new Empty(), 1), refusal('Empty has no validators'))
})

t.test('AbstractCombinedFieldsValidator sees its fields together', async (t) => {
  class AnyOf extends AbstractCombinedFieldsValidator {
    protected override template = 'One of :field is required'
    validate(validation: Validation, fields: readonly string[]) {
      return fields.some((field) => validation.getValue(field) !== undefined)
    }
  }
  const validation = new Validation().add(['phone', 'email'], new AnyOf())
  t.strictSame(texts(await validation.validate({ email: 'a' })), [])
  t.strictSame(texts(await validation.validate({})), ['One of phone, email is required'])
})
