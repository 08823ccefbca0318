import { Email, PresenceOf, Validation, type Filter } from 'fastify-phalcon-openapi/validation'
import t from 'tap'
import { refusal, texts } from './harness.js'

const cases: [filter: Filter | Filter[], ...pairs: [given: unknown, filtered: unknown][]][] = [
  ['trim', [' a b\n', 'a b'], [5, 5]],
  ['lower', ['ZOË', 'zoë']],
  ['upper', ['zoë', 'ZOË']],
  [
    'int',
    [' -12 ', -12],
    ['1.9', 1],
    ['-0.5', 0],
    ['12abc', '12abc'],
    ['', ''],
    ['9007199254740993', '9007199254740993'],
  ],
  ['absint', ['-12', 12], [-1.5, 1]],
  ['float', ['1.50', 1.5], ['1,5', '1,5']],
  ['bool', ['on', true], ['No', false], [1, true], ['0', false], ['maybe', 'maybe']],
  ['alnum', ['Zoë-42!', 'Zoë42']],
  ['alpha', ['Zoë-42!', 'Zoë']],
  ['email', ['(a) b+c@d.org', 'ab+c@d.org']],
  ['striptags', ['<b>a</b> < b', 'a < b'], ['<<b>script>', 'script>'], ['a<img src=', 'a']],
  [
    ['trim', (text: string) => text.length],
    [' ab ', 2],
    [null, null],
    [undefined, undefined],
  ],
]

for (const [filter, ...pairs] of cases) {
  t.test(`the filter ${[filter].flat()[0]} converts what it can and leaves the rest`, async (t) => {
    const validation = new Validation().setFilters('a', filter)
    for (const [a, filtered] of pairs) {
      await validation.validate({ a })
      t.equal(validation.getValue('a'), filtered)
    }
  })
}

t.test('validators see filtered values, and the data stays as it was', async (t) => {
  const data = { name: ' ', email: ' a@b.co ' }
  const validation = new Validation()
    .add('name', new PresenceOf())
    .add('email', new Email())
    .setFilters(['name', 'email'], 'trim')
  t.strictSame(texts(await validation.validate(data)), ['name is required'])
  t.strictSame(data, { name: ' ', email: ' a@b.co ' })
  t.strictSame(validation.getFilters(), { name: ['trim'], email: ['trim'] })
  t.strictSame([validation.getFilters('name'), validation.getFilters('age')], [['trim'], []])
})

t.test('a filter runs once, however many validators ask', async (t) => {
  const entity = { a: 'x' }
  await new Validation()
    .rules('a', [new PresenceOf(), new Email()])
    .setFilters('a', (a) => `${a}!`)
    .validate(null, entity)
  t.equal(entity.a, 'x!')
})

t.test('an unknown filter throws', async (t) => {
  t.throws(
    () => new Validation().setFilters('a', 'toString' as never),
    refusal(/one of trim, .* got 'toString'/),
  )
})
