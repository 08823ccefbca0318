import t from 'tap'
import { type Json, refTo } from '../harness/document.js'
import { diffCommand, documentOf, echo, objectOf, type ReportedChange } from './run-diff.js'

const diff = await diffCommand(t)

const [text, number, integer, nothing] = ['string', 'number', 'integer', 'null'].map((type) => ({ type }))
const listOf = (items: Json, more = {}) => ({ type: 'array', items, ...more })
const tupleOf = (prefixItems: Json[], more = {}) => ({
  type: 'array',
  prefixItems,
  minItems: prefixItems.length,
  ...more,
})
const recordOf = (values: Json, more = {}) => ({
  type: 'object',
  properties: {},
  additionalProperties: values,
  ...more,
})
const keyedBy = (pattern: string, values: Json) => ({
  type: 'object',
  patternProperties: { [pattern]: values },
})
const anyOf = (...members: Json[]) => ({ anyOf: members })
const oneOf = (...members: Json[]) => ({ oneOf: members })
const tagged = (kind: string, fields = {}) => objectOf({ kind: { type: 'string', enum: [kind] }, ...fields })
const withText = (rules: Json) => ({ ...text, ...rules })

/** The worst verdict in a request and in a response, then the same two for the opposite change. */
type Verdicts = `${string} ${string}, ${string} ${string}`
const same: Verdicts = 'none none, none none'
const wider: Verdicts = 'safe breaks, breaks safe'
const other: Verdicts = 'breaks breaks, breaks breaks'
const unknown: Verdicts = 'cannot-tell cannot-tell, cannot-tell cannot-tell'
const added: Verdicts = 'safe safe, breaks breaks'

const components = {
  Card: tagged('card', { last4: text }),
  Bank: tagged('bank', { iban: text }),
  Id: { ...integer, readOnly: true },
  Json: anyOf(
    { type: ['string', 'number', 'boolean', 'null'] },
    listOf(refTo('Json')),
    recordOf(refTo('Json')),
  ),
  Tree: objectOf({ name: text, children: listOf(refTo('Tree')) }),
  Even: objectOf({ name: text, children: listOf(refTo('Odd')) }),
  Odd: objectOf({ name: text, children: listOf(refTo('Even')) }),
  Loop: anyOf(refTo('Loop'), text),
  Pet: objectOf({ kind: text }),
  Cat: objectOf({ kind: text, lives: integer }),
}
const payments = (mapping: Json) => ({
  oneOf: [refTo('Card'), refTo('Bank')],
  discriminator: { propertyName: 'kind', mapping },
})

// prettier-ignore
const cases: [title: string, before: Json, after: Json, Verdicts][] = [
  ['annotations', text, withText({ description: 'A name', examples: ['Kim'], deprecated: true }), same],
  ['a list of types as a union', { type: ['string', 'null'] }, anyOf(nothing, text), same],
  ['an enum as constants', { enum: ['a', 'b'] }, oneOf({ const: 'b' }, { const: 'a' }), same],
  ['a boolean as its values', { type: 'boolean' }, { enum: [false, true] }, same],
  ['a range as its values', { ...integer, minimum: 1, maximum: 3 }, { enum: [1, 2, 3] }, same],
  ['an exclusive limit of an integer', { ...integer, minimum: 1 }, { ...integer, exclusiveMinimum: 0 }, same],
  ['a component written in place', refTo('Card'), components.Card, same],
  ['an object as allOf', objectOf({ a: text, b: text }), { allOf: [objectOf({ b: text }), objectOf({ a: text })] }, same],
  ['a discriminator that repeats the tags', anyOf(components.Bank, components.Card), payments({ card: refTo('Card').$ref }), same],
  ['a tag with two values', objectOf({ kind: { enum: ['a', 'b'] } }), oneOf(tagged('a'), tagged('b')), same],
  ['a union of a field', objectOf({ a: anyOf(text, number) }), anyOf(objectOf({ a: text }), objectOf({ a: number })), same],
  ['reordered lists of one component', anyOf(listOf(refTo('Pet'), { maxItems: 1 }), listOf(refTo('Pet'), { minItems: 3 }), tupleOf([refTo('Pet'), text])), anyOf(tupleOf([refTo('Pet'), text]), listOf(refTo('Pet'), { minItems: 3 }), listOf(refTo('Pet'), { maxItems: 1 })), same],
  ['a recursive type, unrolled', refTo('Tree'), refTo('Even'), same],
  ['any JSON', {}, refTo('Json'), same],
  ['a union that holds itself', refTo('Loop'), text, same],
  ['a tuple closed by items: false', tupleOf([text], { maxItems: 1, items: {} }), tupleOf([text], { items: false }), same],
  ['a reordered oneOf whose members overlap', oneOf(integer, { ...number, minimum: 5 }), oneOf({ ...number, minimum: 5 }, integer), same],
  ['an unknown keyword that stays', withText({ 'x-unit': 'kg' }), anyOf(withText({ 'x-unit': 'kg' })), same],

  ['null', text, { type: ['string', 'null'] }, wider],
  ['integer to number', integer, number, wider],
  ['text to anything', text, {}, wider],
  ['never to text', { not: {} }, text, wider],
  ['a value of an enum', { enum: ['a'] }, { enum: ['a', 'b'] }, wider],
  ['an enum to text', { enum: ['a'] }, text, wider],
  ['an enum to a pattern that takes it', { enum: ['a1'] }, withText({ pattern: '^a' }), wider],
  ['maxLength', withText({ maxLength: 3 }), withText({ maxLength: 4 }), wider],
  ['minLength', withText({ minLength: 1 }), text, wider],
  ['a pattern that goes', withText({ pattern: '^a' }), text, wider],
  ['a format that goes', withText({ format: 'date' }), text, wider],
  ['a wider format', withText({ format: 'uri' }), withText({ format: 'uri-reference' }), wider],
  ['minimum', { ...number, exclusiveMinimum: 0 }, { ...number, minimum: 0 }, wider],
  ['maximum', { ...number, maximum: 5 }, { ...number, maximum: 5.5 }, wider],
  ['multipleOf, in decimals', { ...number, multipleOf: 0.07 }, { ...number, multipleOf: 0.01 }, wider],
  ['a rule beside a $ref', { ...refTo('Loop'), maxLength: 3 }, refTo('Loop'), wider],
  ['items', listOf(integer), listOf(number), wider],
  ['maxItems', listOf(text, { maxItems: 1 }), listOf(text), wider],
  ['uniqueItems', listOf(text, { uniqueItems: true }), listOf(text), wider],
  ['a tuple to a list', tupleOf([text, text], { items: false }), listOf(text), wider],
  ['the rest of a tuple', tupleOf([text], { items: false }), tupleOf([text], { items: number }), wider],
  ['a field becomes optional', objectOf({ a: text }), objectOf({ 'a?': text }), wider],
  ['a field named __proto__', objectOf({ ['__proto__']: integer }), objectOf({ ['__proto__']: number }), wider],
  ['a tagged member', oneOf(refTo('Card')), oneOf(refTo('Bank'), refTo('Card')), wider],
  ['an untagged member', objectOf({ a: text }), anyOf(objectOf({ a: text }), objectOf({ b: text })), wider],
  ['a member that a lenient one would take', objectOf({ 'a?': text }), anyOf(objectOf({ 'a?': text }), objectOf({ b: text })), wider],
  ['the values of a record', recordOf(integer), recordOf(number), wider],
  ['the values under a key pattern', keyedBy('^x-', integer), keyedBy('^x-', number), wider],
  ['propertyNames', recordOf(text, { propertyNames: { maxLength: 2 } }), recordOf(text), wider],
  ['minProperties', recordOf(text, { minProperties: 1 }), recordOf(text), wider],

  ['another type', text, number, other],
  ['another format', withText({ format: 'date' }), withText({ format: 'date-time' }), other],
  ['a file to text', withText({ format: 'binary' }), text, other],
  ['another position of a tuple', tupleOf([text, number]), tupleOf([number, text]), other],
  ['a renamed optional field', objectOf({ 'a?': text }), objectOf({ 'b?': text }), other],
  ['a field that a lenient member would ignore', anyOf(objectOf({ a: text }), objectOf({ 'b?': text })), anyOf(objectOf({ a: number }), objectOf({ 'b?': text })), other],

  ['a field of a member that a record would take', anyOf(objectOf({ a: objectOf({ 'b?': text }) }), recordOf({})), anyOf(objectOf({ a: objectOf({}) }), recordOf({})), 'none breaks, none safe'],
  ['the only field of a member, renamed', anyOf(objectOf({ a: text }), recordOf({})), anyOf(objectOf({ b: text }), recordOf({})), 'none breaks, none breaks'],
  ['an optional field', objectOf({ a: text }), objectOf({ a: text, 'b?': text }), added],
  ['a field named constructor', objectOf({}), objectOf({ 'constructor?': text }), added],
  ['an optional field of a member', oneOf(tagged('a'), tagged('b', { 'n?': text })), oneOf(tagged('a', { 'n?': text }), tagged('b', { 'n?': text })), added],
  ['a field of a closed object', objectOf({}, { additionalProperties: false }), objectOf({ 'a?': text }, { additionalProperties: false }), added],
  ['a required field', objectOf({}), objectOf({ a: text }), 'breaks safe, breaks breaks'],
  ['a field that was one of any keys', recordOf({}), recordOf({}, { properties: { a: text } }), 'breaks safe, safe breaks'],
  ['an inner field, renamed beside a member without it', anyOf(objectOf({ a: objectOf({ b: text }) }), objectOf({ a: objectOf({}) })), anyOf(objectOf({ a: objectOf({ c: text }) }), objectOf({ a: objectOf({}) })), other],
  ['a key pattern to any keys', keyedBy('^x-', text), recordOf(text), added],
  ['an object that closes', objectOf({ a: text }), objectOf({ a: text }, { additionalProperties: false }), 'breaks none, safe none'],
  ['a read-only field', objectOf({}), objectOf({ id: refTo('Id') }), 'none safe, none breaks'],
  ['a field becomes read-only', objectOf({ id: integer }), objectOf({ id: refTo('Id') }), 'breaks none, breaks none'],
  ['a field becomes write-only', objectOf({ a: text }), objectOf({ a: withText({ writeOnly: true }) }), 'none breaks, none safe'],
  ['the limits of int', integer, { ...integer, minimum: -(2 ** 53 - 1), maximum: 2 ** 53 - 1 }, 'breaks none, safe none'],

  ['another default', objectOf({ 'a?': withText({ default: 'x' }) }), objectOf({ 'a?': withText({ default: 'y' }) }), 'breaks cannot-tell, breaks cannot-tell'],
  ['a first default', objectOf({ 'a?': text }), objectOf({ 'a?': withText({ default: 'x' }) }), 'cannot-tell none, cannot-tell none'],
  ['a default for a required field', objectOf({ a: text }), objectOf({ 'a?': withText({ default: 'x' }) }), wider],
  ['a default beside a record that takes it too', anyOf(objectOf({ 'a?': { ...integer, default: 1 } }), recordOf({})), anyOf(objectOf({ 'a?': { ...integer, default: 2 } }), recordOf({})), 'breaks cannot-tell, breaks cannot-tell'],
  ['a default inside a union', objectOf({ 'a?': anyOf(withText({ default: 'x' }), nothing) }), objectOf({ 'a?': anyOf(withText({ default: 'y' }), nothing) }), 'cannot-tell none, cannot-tell none'],

  ['another pattern', withText({ pattern: '^a' }), withText({ pattern: '^b' }), unknown],
  ['another key pattern', keyedBy('^x-', text), keyedBy('^y-', text), unknown],
  ['an unknown format', { ...integer, format: 'int32' }, { ...integer, format: 'int64' }, unknown],
  ['an unknown keyword', text, withText({ nullable: true }), unknown],
  ['an extension', withText({ 'x-unit': 'kg' }), withText({ 'x-unit': 'g' }), unknown],
  ['an extension on an enum', { enum: ['a'], 'x-unit': 'kg' }, { enum: ['a'] }, unknown],
  ['a keyword with a wrong value', withText({ maxLength: '5' }), withText({ maxLength: '4' }), unknown],
  ['then', withText({ if: { minLength: 2 }, else: { const: 'a' } }), withText({ if: { minLength: 2 }, else: { const: 'b' } }), unknown],
  ['an object as a constant', { const: { a: 1 } }, { const: { a: 2 } }, unknown],
  ['a mapping that contradicts the tags', payments({}), payments({ card: refTo('Bank').$ref }), unknown],
  ['a mapping with no literal tags', { anyOf: [refTo('Pet'), refTo('Cat')], discriminator: { propertyName: 'kind', mapping: { cat: refTo('Cat').$ref } } }, { anyOf: [refTo('Pet'), refTo('Cat')], discriminator: { propertyName: 'kind', mapping: { puss: refTo('Cat').$ref } } }, unknown],
  ['not', text, withText({ not: { const: 'root' } }), 'cannot-tell safe, safe cannot-tell'],
  ['contains', listOf(text), listOf(text, { contains: { const: 'a' } }), 'cannot-tell safe, safe cannot-tell'],
  ['dependentRequired', objectOf({ 'a?': text, 'b?': text }), objectOf({ 'a?': text, 'b?': text }, { dependentRequired: { a: ['b'] } }), 'cannot-tell safe, safe cannot-tell'],
  ['anyOf to a oneOf whose members overlap', anyOf(integer, number), oneOf(integer, number), 'cannot-tell safe, safe cannot-tell'],
]

function worstAt(changes: ReportedChange[], index: number): string {
  const own = changes.filter(({ operation }) => operation === `POST /${index}`)
  const places = ['request body', 'response 200']
  return places.map((name) => own.find(({ place }) => place === name)?.verdict ?? 'none').join(' ')
}

t.test('a schema is compared by the values that it accepts', async (t) => {
  const [before, after] = [1, 2].map((side) =>
    documentOf(Object.fromEntries(cases.map((each, index) => [`/${index}`, echo(each[side])])), components),
  )
  const [forward, backward] = [await diff(before, after), await diff(after, before)]
  for (const [index, [title, , , expected]] of cases.entries())
    t.equal(`${worstAt(forward, index)}, ${worstAt(backward, index)}`, expected, title)
  t.strictSame(await diff(before, before), [])
  t.strictSame(await diff(after, after), [])
})

async function linesOf(schema: Json, before: Json, after: Json): Promise<string[]> {
  const [old, current] = [before, after].map((schemas) => documentOf({ '/': echo(schema) }, schemas))
  const changes = await diff(old, current)
  return changes.map(({ verdict, place, path, message }) => `${verdict}, ${place}, ${path}: ${message}`)
}

t.test('a change has the path of its field, and one sentence', async (t) => {
  const order = objectOf({
    billing: refTo('Address'),
    stops: listOf(objectOf({ 'ship to': refTo('Address') })),
  })
  const lines = await linesOf(
    order,
    { Address: objectOf({ 'zip?': text }) },
    { Address: objectOf({ zip: text }) },
  )
  t.strictSame(lines, [
    'breaks, request body, billing.zip: It is now required.',
    'breaks, request body, stops[]["ship to"].zip: It is now required.',
    'safe, response 200, billing.zip: It is now always sent.',
    'safe, response 200, stops[]["ship to"].zip: It is now always sent.',
  ])
})

t.test('a change in a union is told of its member', async (t) => {
  const before = { Payment: oneOf(tagged('card', { last4: text }), tagged('cash')) }
  const after = { Payment: oneOf(tagged('bank'), tagged('cash'), tagged('card', { last4: integer })) }
  t.strictSame(await linesOf(refTo('Payment'), before, after), [
    'breaks, request body, last4: It was text, and is now an integer.',
    'breaks, response 200, : It can now be an object whose kind is "bank".',
    'breaks, response 200, last4: It was text, and is now an integer.',
    'safe, request body, : It can now be an object whose kind is "bank".',
  ])
})

t.test('a recursive type lists a change once, but for each field that has it', async (t) => {
  const tree = objectOf({ a: refTo('Name'), b: refTo('Name'), children: listOf(refTo('Tree')) })
  const lines = await linesOf(
    refTo('Tree'),
    { Tree: tree, Name: text },
    { Tree: tree, Name: withText({ maxLength: 9 }) },
  )
  t.strictSame(
    lines.filter((line) => line.startsWith('breaks')),
    [
      'breaks, request body, a: It had no maxLength, and now has 9.',
      'breaks, request body, b: It had no maxLength, and now has 9.',
    ],
  )
})

t.test('an answer that assumed a recursive type to fit is taken back when it does not', async (t) => {
  // While A is being compared, B fits if A does. A then fails at its last field, and so must B.
  const schemas = (last: Json) => ({
    A: objectOf({ 'b?': anyOf(refTo('B'), nothing), last }),
    B: objectOf({ 'a?': anyOf(refTo('A'), nothing) }),
  })
  const paths = { '/a': echo(refTo('A')), '/b': echo(refTo('B')) }
  const changes = await diff(documentOf(paths, schemas(number)), documentOf(paths, schemas(integer)))
  const breaks = changes.filter(({ verdict }) => verdict === 'breaks')
  t.strictSame(
    breaks.map(({ operation, path }) => `${operation} ${path}`),
    ['POST /a last', 'POST /b a.last'],
  )
})

t.test('a keyword that we cannot evaluate is followed into its references', async (t) => {
  for (const schema of [withText({ not: refTo('Name') }), withText({ 'x-like': refTo('Name') })]) {
    const lines = await linesOf(schema, { Name: { const: 'a' } }, { Name: { const: 'b' } })
    t.match(lines, [/^cannot-tell, request body/, /^cannot-tell, response 200/])
  }
})

t.test('a renamed component, or member of an enum, is a rename', async (t) => {
  const level = (names: string[]) => ({ enum: [1, 2], 'x-enum-varnames': names })
  const before = {
    Order: objectOf({ by: refTo('User') }),
    User: objectOf({ level: refTo('Level') }),
    Level: level(['Low', 'High']),
  }
  const after = {
    Order: objectOf({ by: refTo('Person') }),
    Person: before.User,
    Level: level(['Low', 'Top']),
  }
  t.strictSame(await linesOf(refTo('Order'), before, after), [
    'renames, components, Level: Its member High is now named Top.',
    'renames, components, User: It is now named Person.',
  ])
})
