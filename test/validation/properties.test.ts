import fc from 'fast-check'
import * as v from 'fastify-phalcon-openapi/validation'
import t from 'tap'
import { allValidators } from './all-validators.js'
import { judge, texts } from './harness.js'
import { file, gif, jpeg, png, svg } from './sample-files.js'

const settings = { seed: 20260101, numRuns: 300 }

const anything = fc.oneof(
  fc.anything({
    withBigInt: true,
    withBoxedValues: true,
    withDate: true,
    withMap: true,
    withSet: true,
    withNullPrototype: true,
    withSparseArray: true,
    withTypedArray: true,
    withUnicodeString: true,
  }),
  fc.constantFrom<unknown>(
    Symbol('s'),
    () => {},
    { toString: 1 },
    '\ud800',
    Object.create(Date.prototype),
    Object.create(Map.prototype),
  ),
  fc.uint8Array().map((bytes) => file(bytes)),
  fc.ipV6(),
)

const spelled = (pieces: string[]) =>
  fc.array(fc.constantFrom(...pieces), { maxLength: 8 }).map((all) => all.join(''))

t.test('no value makes a validator throw', async (t) => {
  const validation = new v.Validation().rules('field', allValidators)
  const property = fc.asyncProperty(anything, anything, async (field, other) => {
    await validation.validate(field)
    return (await validation.validate({ field, other })).length > 0
  })
  await t.resolves(fc.assert(property, settings))
})

t.test('no value makes a filter throw', async (t) => {
  const names = [
    'trim',
    'lower',
    'upper',
    'int',
    'absint',
    'float',
    'bool',
    'alnum',
    'alpha',
    'email',
    'striptags',
  ] as const
  const validation = new v.Validation()
  for (const name of names) validation.setFilters(name, name)
  const property = fc.asyncProperty(anything, async (value) => {
    return (await validation.validate(Object.fromEntries(names.map((name) => [name, value])))).length === 0
  })
  await t.resolves(fc.assert(property, settings))
})

t.test('a damaged image gets a verdict', async (t) => {
  const validator = new v.File({ allowedTypes: ['image/*'], maxResolution: '8x6' })
  const images = fc.constantFrom(png(8, 6), jpeg(8, 6, 6), gif, Buffer.from(svg))
  const damage = fc.array(fc.tuple(fc.nat(70), fc.nat(255)), { maxLength: 4 })
  const property = fc.asyncProperty(images, damage, fc.nat(90), async (image, changes, length) => {
    const bytes = Uint8Array.from(image.subarray(0, length))
    for (const [index, byte] of changes) bytes[index] = byte
    return (await judge(validator, file(bytes))).every((text) => text.startsWith('field must be'))
  })
  await t.resolves(fc.assert(property, settings))
})

t.test('concurrent runs on one instance never mix', async (t) => {
  const property = fc.asyncProperty(
    fc.scheduler(),
    fc.array(fc.boolean(), { minLength: 2, maxLength: 6 }),
    async (scheduler, stops) => {
      const pause = () => scheduler.schedule(Promise.resolve())
      class Echo extends v.AbstractValidator {
        async validate(validation: v.Validation) {
          this.setOption('cancelOnFail', validation.getValue('stop') === true)
          await pause()
          this.setOption('message', `:field saw ${validation.getValue('id')}`)
          await pause()
          return false
        }
      }
      class Shared extends v.Validation<{ id: number }> {
        override async beforeValidation({ id }: { id: number }) {
          this.setLabels({ a: `a${id}` })
          await pause()
        }
        override async afterValidation() {
          await pause()
          this.appendMessage(
            new v.Message(`${JSON.stringify(this.getEntity())} has ${this.getMessages().length}`),
          )
        }
      }
      const validation = new Shared().rules('a', [new Echo(), new v.PresenceOf()])
      const results = await scheduler.waitFor(
        Promise.all(stops.map((stop, id) => validation.validate({ id, stop }, { id }))),
      )
      const expected = stops.map((stop, id) => [
        `a${id} saw ${id}`,
        ...(stop ? [] : [`a${id} is required`]),
        `{"id":${id}} has ${stop ? 1 : 2}`,
      ])
      return JSON.stringify(results.map(texts)) === JSON.stringify(expected)
    },
  )
  await t.resolves(fc.assert(property, { ...settings, numRuns: 100 }))
})

const fuzzed: [what: string, texts: fc.Arbitrary<string>, make: (text: string) => v.ValidatorInterface][] = [
  [
    'PCRE string',
    fc
      .tuple(
        spelled([
          ...'a1.^$|()[]{}*+?\\-/ #😀',
          '(?',
          '(?<n>',
          '\\k<n>',
          '\\p{L}',
          '\\x{',
          '\\Q',
          '\\E',
          '\\1',
          '[:alpha:]',
          '{2,1}',
        ]),
        fc.constantFrom('', 'i', 'mu', 'xs', 'A', 'e'),
      )
      .map(([body, flags]) => `/${body}/${flags}`),
    (pattern) => new v.Regex({ pattern }),
  ],
  [
    'date format',
    spelled([...'YymnMFdjSzDlNwHgaisvuOPTeUcrW\\!|#?*-/.([^$ \n😀']),
    (format) => new v.Date({ format }),
  ],
  ['size', spelled([...'0129. KMGTBi-e', '9999999999']), (maxSize) => new v.File({ maxSize })],
]

for (const [what, options, make] of fuzzed) {
  t.test(`any ${what} gives a working validator or a ValidationException`, async (t) => {
    const seen = new Set<string>()
    const property = fc.asyncProperty(
      options,
      fc.oneof(spelled([...'a012- ']), fc.constant(file('a'))),
      async (option, value) => {
        let validator
        try {
          validator = make(option)
        } catch (error) {
          seen.add('refused')
          return error instanceof v.ValidationException
        }
        seen.add('taken')
        return (await judge(validator, value)).length <= 1
      },
    )
    await t.resolves(fc.assert(property, { ...settings, numRuns: 1500 }))
    t.equal(seen.size, 2, 'both outcomes occur')
  })
}
