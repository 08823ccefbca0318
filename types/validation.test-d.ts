import {
  AbstractValidator,
  Between,
  Callback,
  Confirmation,
  Date,
  Email,
  File,
  InclusionIn,
  Ip,
  Message,
  PresenceOf,
  Regex,
  StringLength,
  Url,
  Validation,
  type Messages,
  type PerField,
  type ValidatorOptions,
} from 'fastify-phalcon-openapi/validation'

const validation = new Validation([['name', new PresenceOf()]])
  .add(['price', 'amount'], new Between({ minimum: 0, maximum: { price: 100, amount: 50 } }))
  .rules('email', [new Email({ allowEmpty: [null], cancelOnFail: true }), new StringLength.Max({ max: 80 })])
  .add('host', new Ip({ version: Ip.VERSION_4 | Ip.VERSION_6 }))
  .add(['from', 'to'], new Date({ format: { from: 'd-m-Y' } }))
  .add('code', new Regex({ pattern: { code: /\d+/ } }))
  .add('photo', new File.Resolution.Max({ resolution: '800x600', included: false }))
  .setFilters('name', ['trim', (name: string) => name.normalize()])

validation.validate({}) satisfies Promise<Messages>
validation.getMessages().filter('name') satisfies Message[]
new Between({ minimum: 0, maximum: 1 }).getFieldOption('maximum', 'price') satisfies number | undefined
Validation.setDefaultMessages({ required: ':field fehlt', uniqueness: ':field ist vergeben' })

// @ts-expect-error the result must be awaited
export const count = validation.validate({}).length
// @ts-expect-error a value is unknown until it is narrowed
validation.getValue('name').trim()
// @ts-expect-error a validator is an instance
validation.add('email', Email)
// @ts-expect-error no such filter
validation.setFilters('name', 'strip')
// @ts-expect-error no such message
Validation.setDefaultMessages({ requierd: '' })
// @ts-expect-error a message is no string
validation.appendMessage('Wrong')

// @ts-expect-error no such option
new Email({ mesage: '' })
// @ts-expect-error both bounds are needed
new Between({ minimum: 0 })
// @ts-expect-error a map holds values of the option's type
new Between({ minimum: 0, maximum: { price: '100' } })
// @ts-expect-error one bound is needed
new StringLength({})
// @ts-expect-error Max has no lower bound
new StringLength.Max({ max: 2, min: 1 })
// @ts-expect-error the other field is needed
new Confirmation()
// @ts-expect-error a domain is a list
new InclusionIn({ domain: false })
// @ts-expect-error types are a list
new File({ allowedTypes: 'image/png' })
// @ts-expect-error a size is needed
new File.Size.Max({})
// @ts-expect-error a flag is a boolean
new Url().setOption('pathRequired', 'yes')

new Callback({ callback: async (order: { amount: number }) => order.amount < 10 || new PresenceOf() })
// @ts-expect-error the data has no such field
new Callback<{ amount: number }>({ callback: (order) => order.total > 0 })
// @ts-expect-error text is no verdict
new Callback({ callback: () => 'yes' })

class Typed extends Validation<{ age: number }> {
  // @ts-expect-error a hook gets the validation's data
  override afterValidation(_data: { age: string }) {}
}
new Typed() satisfies Validation

class MultipleOf extends AbstractValidator<ValidatorOptions & { factor: PerField<number> }> {
  validate(run: Validation, field: string) {
    return Number(run.getValue(field)) % this.getFieldOption('factor', field)! === 0
  }
}
new MultipleOf({ factor: 2 })
// @ts-expect-error its own options are required too
new MultipleOf()

export class Forgetful extends AbstractValidator {
  // @ts-expect-error a validator gives a verdict
  validate() {}
}
