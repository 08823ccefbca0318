import { Ajv2020 } from 'ajv/dist/2020.js'
import fc from 'fast-check'
import t from 'tap'
import { validityTest } from '../../../lib/codec/input/check.js'
import { explain } from '../../../lib/codec/input/explain.js'
import { validationSchema } from '../../../lib/codec/input/validation-schema.js'
import { keywordRule, notBlank } from '../../../lib/rules/built-in.js'
import { formats } from '../../../lib/rules/formats.js'
import type { Rule } from '../../../lib/rules/rule.js'
import type { Field, Shape } from '../../../lib/schema/shape/shape.js'

const rule = (keyword: string, value: unknown): Rule => keywordRule(keyword, value)!
const ruled = (kind: 'string' | 'number' | 'integer', rules: Rule[]) =>
  fc.subarray(rules, { maxLength: 2 }).map((chosen): Shape => ({ kind, rules: chosen }))

const textRules = [
  notBlank(),
  rule('minLength', 2),
  rule('maxLength', 2),
  rule('pattern', '^a'),
  rule('format', 'email'),
]
const numberRules = [
  rule('minimum', -1),
  rule('maximum', 2),
  rule('exclusiveMinimum', 0),
  rule('multipleOf', 2),
]
const keys = ['a', 'b', 'constructor', 'x1']
const texts = [
  '',
  ' ',
  '\u00a0a',
  'a',
  'ab',
  'abc',
  '😀',
  '😀😀',
  'a@b.co',
  '12',
  'AA==',
  '2027-01-01',
  '2027-01-01T00:00:00Z',
]
const scalars = [...texts, -2, -1, 0, 1, 1.5, 2, 3, 2 ** 53, true, false, null]

const { shape: anyShape } = fc.letrec<{ shape: Shape; object: Shape }>((tie) => {
  const field = (name: string) =>
    fc.record<Field>({
      name: fc.constant(name),
      shape: tie('shape'),
      absent: fc.constantFrom('required', 'omit'),
    })
  const tagged = (object: Shape, index: number): Shape => {
    const tag: Field = { name: 'tag', shape: { kind: 'enum', values: [index] }, absent: 'required' }
    return object.kind === 'object' ? { ...object, fields: [tag, ...object.fields] } : object
  }
  const union = (members: Shape[]): Shape => ({ kind: 'union', members })
  const maybe = <Value>(value: fc.Arbitrary<Value>) => fc.option(value, { nil: undefined, freq: 2 })
  const objects = fc.array(tie('object'), { minLength: 2, maxLength: 3 })
  return {
    object: fc
      .record({
        fields: fc.subarray(keys.slice(0, 3)).chain((names) => fc.tuple(...names.map(field))),
        rest: maybe(tie('shape')),
        keyPattern: maybe(fc.constant('^x')),
        closed: fc.boolean(),
      })
      .map((parts): Shape => ({ kind: 'object', ...parts })),
    shape: fc.oneof(
      { maxDepth: 3, depthIdentifier: 'shape' },
      fc.oneof(
        ruled('string', textRules),
        ruled('number', numberRules),
        ruled('integer', numberRules),
        fc.constantFrom<Shape>(
          ...(['boolean', 'null', 'date', 'bigint', 'bytes', 'unknown'] as const).map((kind) => ({ kind })),
          { kind: 'date', day: true },
          { kind: 'enum', values: ['a', 1, true] },
          { kind: 'enum', values: texts },
        ),
      ),
      tie('object'),
      fc
        .tuple(tie('shape'), fc.subarray([rule('minItems', 1), rule('maxItems', 2)]))
        .map(([items, rules]): Shape => ({ kind: 'array', items, rules })),
      fc
        .tuple(fc.array(tie('shape'), { maxLength: 2 }), fc.nat(2), maybe(tie('shape')))
        .map(([items, count, rest]): Shape => ({
          kind: 'tuple',
          items,
          required: Math.min(count, items.length),
          rest,
        })),
      fc.array(tie('shape'), { minLength: 2, maxLength: 3 }).map(union),
      objects.map(union),
      objects.map((members) => union([...members.map(tagged), { kind: 'null' }])),
    ),
  }
})

/** Mostly of the shape's form, so that the checks below the top are reached. */
function nearValue(shape: Shape, pick: <Item>(items: readonly Item[]) => Item): unknown {
  const near = (part: Shape | undefined): unknown => (part ? nearValue(part, pick) : pick(scalars))
  if (pick([0, 1, 2, 3, 4, 5, 6, 7]) === 0) return pick([pick(scalars), [], {}])
  switch (shape.kind) {
    case 'union':
      return near(pick(shape.members))
    case 'array':
      return Array.from({ length: pick([0, 1, 2, 3]) }, () => near(shape.items))
    case 'tuple':
      return Array.from({ length: pick([0, 1, 2, 3]) }, (_, index) => near(shape.items[index] ?? shape.rest))
    case 'object': {
      const others = pick([[], [], [[pick(keys), near(shape.rest)]]])
      const sent = shape.fields.filter(() => pick([true, true, true, false]))
      return Object.fromEntries([...others, ...sent.map(({ name, shape: part }) => [name, near(part)])])
    }
    case 'enum':
      return pick(shape.values)
    default: {
      const type = { integer: 'number', number: 'number', boolean: 'boolean', null: 'object' }[
        shape.kind as string
      ]
      return pick(scalars.filter((value) => typeof value === (type ?? 'string')))
    }
  }
}

/** The same shape, but it refuses each key that it would drop. */
function closedTwin(shape: Shape): Shape {
  const close = (_key: string, part: Shape): Shape =>
    part?.kind === 'object' ? { ...part, closed: true } : part
  return JSON.parse(JSON.stringify(shape), close)
}

t.test("the generated check agrees with Ajv on the route's schema, and with the explanation", async (t) => {
  const ajv = new Ajv2020({
    strict: false,
    ownProperties: true,
    validateSchema: false,
    meta: false,
    formats,
    code: { optimize: false },
  })
  const numRuns = Number(process.env.SHAPES ?? 150)
  const tally = { valid: 0, invalid: 0 }
  let unshownCount = 0
  const disagreements: { schema: string; [more: string]: unknown }[] = []
  const dice = fc.sample(fc.noBias(fc.nat()), { seed: 1, numRuns: 10_007 })
  let thrown = 0
  const pick = <Item>(items: readonly Item[]): Item => items[dice[thrown++ % dice.length]! % items.length]!
  for (const shape of fc.sample(anyShape, { seed: 1, numRuns })) {
    const schema = validationSchema(shape)
    const byAjv = ajv.compile(schema)
    for (let count = 0; count < 40; count++) {
      const value = nearValue(shape, pick)
      const expected = byAjv(value)
      tally[expected ? 'valid' : 'invalid']++
      const verdicts = [validityTest(shape)(value), explain(shape, value, 100).length === 0]
      // A schema does not show every rule by which a union's members must not lose each other's keys.
      const isOnlyRefusedByUs = expected && !verdicts.includes(true)
      if (isOnlyRefusedByUs && !ajv.validate(validationSchema(closedTwin(shape)), value)) unshownCount++
      else if (verdicts.includes(!expected))
        disagreements.push({
          schema: JSON.stringify(schema),
          value: JSON.stringify(value),
          expected,
          verdicts,
        })
    }
  }
  t.strictSame(disagreements.sort((a, b) => a.schema.length - b.schema.length).slice(0, 2), [])
  t.ok(
    unshownCount <= (tally.valid + tally.invalid) / 2000,
    `${unshownCount} refusals that the schema does not show`,
  )
  t.ok(
    Math.min(tally.valid, tally.invalid) > numRuns * 10,
    `both kinds of value were tried: ${JSON.stringify(tally)}`,
  )
})
