import * as v from 'fastify-phalcon-openapi/validation'
import t from 'tap'
import { judge, refusal, table, texts } from './harness.js'
import { file, png, sized } from './sample-files.js'

const { Validation } = v

const bad: [Validator: new (options: never) => unknown, options: unknown, message: RegExp][] = [
  [v.Email, 'text', /options of Email must be an object/],
  [v.Email, { mesage: 'a' }, /Email has no option mesage; it takes allowUTF8, message/],
  [v.Email, { message: 5 }, /Email: option message must be a string, got 5/],
  [v.Email, { allowEmpty: { a: 'yes' } }, /option allowEmpty\.a must be/],
  [v.Between, { minimum: 1 }, /Between: option maximum is required/],
  [v.Between, { minimum: '1', maximum: 2 }, /option minimum must be a finite number/],
  [v.Between, { minimum: 2, maximum: { a: 3, b: 1 } }, /Between for b: no number lies between/],
  [v.Callback, undefined, /options of Callback must be an object/],
  [v.Callback, { callback: 'f' }, /option callback must be a function/],
  [v.Confirmation, {}, /option with is required/],
  [v.Date, { format: 'YYYY-MM-DD' }, /format 'YYYY-MM-DD' is not valid: it has the year twice/],
  [v.Date, { format: 'Y-W' }, /W is not supported/],
  [v.Date, { format: '' }, /no part of a date/],
  [v.InclusionIn, { domain: false }, /InclusionIn: option domain must be a list/],
  [v.ExclusionIn, { domain: [{}] }, /option domain must be a list/],
  [v.Identical, {}, /option accepted is required/],
  [v.Ip, { version: 5 }, /option version must be/],
  [v.Regex, { pattern: '/(/' }, /Regex: pattern \/\(\/ is not valid/],
  [v.Regex, { pattern: '/a++/' }, /no JavaScript equivalent/],
  [v.StringLength, {}, /option min or max is required/],
  [v.StringLength, { min: 5, max: 2 }, /no length lies between min 5 and max 2/],
  [v.StringLength.Max, { max: -1 }, /StringLength\.Max: option max must be an integer of 0 or more/],
  [v.Url, { pathRequired: 1 }, /option pathRequired must be true or false/],
  [v.File, { maxSize: '2 parsecs' }, /option maxSize must be a number of bytes/],
  [v.File, { minSize: '2M', maxSize: '1M' }, /minSize 2M is above maxSize 1M/],
  [v.File, { minResolution: '9x1', maxResolution: '8x6' }, /minResolution 9x1 is above/],
  [v.File, { allowedTypes: ['png'] }, /option allowedTypes must be a list of one or more media types/],
  [v.File.Resolution.Max, { resolution: '800' }, /option resolution must be a width and a height/],
]

t.test('a bad option throws at construction, and is named', async (t) => {
  for (const [Validator, options, message] of bad)
    t.throws(() => new Validator(options as never), refusal(message))
  t.throws(() => new v.InclusionIn({ domain: false as never }), v.ValidationException)
})

t.test('a map that lacks a field throws when the validator is added to it', async (t) => {
  const validator = new v.Between({ minimum: 0, maximum: { price: 100 } })
  t.throws(
    () => new Validation().add(['price', 'amount'], validator),
    refusal('Between for amount: option maximum is required'),
  )
})

t.test('every option may be a map by field', async (t) => {
  const message = { a: 'A fails', b: 'B fails' }
  const cases: [v.ValidatorInterface, passesOnlyA: unknown][] = [
    [new v.Between({ message, minimum: 0, maximum: { a: 100, b: 50 } }), 70],
    [new v.Callback({ message, callback: { a: () => true, b: () => false } }), 1],
    [new v.Confirmation({ message, with: { a: 'b', b: 'c' } }), 1],
    [new v.Date({ message, format: { a: 'd-m-Y' } }), '31-12-2026'],
    [new v.Email({ message, allowEmpty: { a: true } }), ''],
    [new v.ExclusionIn({ message, domain: { a: ['A'], b: [1, 2] } }), 1],
    [new v.Identical({ message, accepted: { a: 'yes', b: 'ja' } }), 'yes'],
    [new v.InclusionIn({ message, domain: { a: ['A'], b: [1, 2] } }), 'A'],
    [new v.Ip({ message, allowPrivate: { a: true, b: false } }), '10.0.0.1'],
    [new v.Regex({ message, pattern: { a: /a/, b: '/b/' } }), 'a'],
    [new v.StringLength({ messageMaximum: message, max: 2, includedMaximum: { b: false } }), 'ab'],
    [new v.StringLength.Min({ message, min: { a: 1, b: 2 } }), 'a'],
    [new v.Url({ message, pathRequired: { b: true } }), 'https://a.org'],
    [new v.File({ messageSize: message, maxSize: { a: '2K', b: '1K' } }), sized(2000)],
    [new v.File.MimeType({ message, types: { a: ['image/png'], b: ['image/gif'] } }), file(png(1, 1))],
    [new v.File.Resolution.Max({ message, resolution: '1x1', included: { b: false } }), file(png(1, 1))],
  ]
  for (const [validator, value] of cases) {
    const messages = await new Validation().add(['a', 'b'], validator).validate({ a: value, b: value })
    t.strictSame(texts(messages), ['B fails'], validator.constructor.name)
  }
})

t.test('a field named like a member of Object finds nothing in a map', async (t) => {
  const validation = new Validation().add('constructor', new v.PresenceOf({ message: { a: 'A' } }))
  t.strictSame(texts(await validation.validate({})), ['constructor is required'])
})

table(
  'allowEmpty skips undefined, null and empty text',
  new v.Email({ allowEmpty: true }),
  [undefined, null, ''],
  {
    'must be a valid email address': [0, false, ' ', []],
  },
)

table(
  'allowEmpty can list the values to skip',
  new v.Email({ allowEmpty: [null, 'n/a', []] }),
  [null, 'n/a', []],
  {
    'must be a valid email address': [undefined, ''],
  },
)

t.test('options can be read and changed', async (t) => {
  const validator = new v.StringLength({ max: 1 })
  t.equal(validator.hasOption('min'), false)
  t.equal(validator.getOption('min', 0), 0)
  validator.setOption('max', 2)
  t.strictSame(await judge(validator, 'ab'), [])
  t.throws(() => validator.setOption('min', 3), refusal(/no length lies between/))
  t.equal(validator.getOption('min'), undefined)
})

t.test('cancelOnFail ends the chain of its field alone', async (t) => {
  const phone = (cancelOnFail: boolean) =>
    new Validation()
      .rules('phone', [
        new v.PresenceOf({ cancelOnFail }),
        new v.Regex({ pattern: '/\\+44 [0-9]+/' }),
        new v.StringLength({ min: 2 }),
      ])
      .add('name', new v.PresenceOf())
  t.equal((await phone(false).validate({ phone: '' })).length, 4)
  t.strictSame(texts(await phone(true).validate({ phone: '' })), ['phone is required', 'name is required'])
  t.equal((await phone(true).validate({ phone: '1' })).length, 3)
})
