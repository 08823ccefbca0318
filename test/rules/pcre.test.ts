import { Regex } from 'fastify-phalcon-openapi/validation'
import t from 'tap'
import { judge, refusal } from '../validation/harness.js'

const patterns: [pattern: string, passing: string, failing: string][] = [
  ['/\\A\\d{5}\\z/', '12345', '12345\n'],
  ['~a/b~', 'a/b', 'ab'],
  ['{a{2}}', 'aa', 'a'],
  ['/sku-[a-f]+/i', 'SKU-AB', 'S\u212aU-AB'],
  ['/(?i)ab/', 'AB', 'A'],
  ['/a b # a comment/x', 'ab', 'a b'],
  ['/a.b/s', 'a\nb', 'ab'],
  ['/[\\w-.]+\\@x/', 'a-.@x', 'a,@x'],
  ['/[]a]{/', ']{', 'b{'],
  ['/[[:digit:][:upper:]]+/', '1A', 'a'],
  ['/\\pL\\p{Cyrillic}\\x{1F600}/u', 'éж😀', 'éz😀'],
  ['/\\Q1+1\\E/', '1+1', '11'],
  ['/(?P<q>[ab])x(?P=q)/', 'axa', 'axb'],
  ['\\d\\-\\d', '1-2', '1-2-3'],
]

t.test('a PCRE string means what it does in PHP', async (t) => {
  for (const [pattern, passing, failing] of patterns) {
    const validator = new Regex({ pattern, message: 'No' })
    t.strictSame([await judge(validator, passing), await judge(validator, failing)], [[], ['No']], pattern)
  }
})

t.test('what JavaScript cannot express is refused, not approximated', async (t) => {
  for (const pattern of ['/(?>a)/', '/a*+/', '/(?R)/', '/a\\Kb/', '/a/e', '/^a']) {
    t.throws(() => new Regex({ pattern }), refusal(`pattern ${pattern} is not valid`))
  }
})
