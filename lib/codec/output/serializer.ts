import { onceForEach } from '../../graph/once-for-each.js'
import { isRecursive } from '../../schema/shape/reachable.js'
import type {
  ArrayShape,
  EnumShape,
  Field,
  ObjectShape,
  Shape,
  SimpleShape,
  TupleShape,
  UnionShape,
} from '../../schema/shape/shape.js'
import { type Discriminator, discriminatorOf, flatMembers, isNullable } from '../../schema/shape/union.js'
import {
  CompiledFunctions,
  declaredNames,
  forOtherKeys,
  type FunctionBody,
  GeneratedCode,
  lines,
  literal,
  mostComparisons,
  property,
} from '../generated-code.js'
import { type MemberChoice, notingTemplate, openUnions, UnionWriter } from './best-fit.js'
import { Concatenation } from './concatenation.js'
import { hasRelations } from './filter/fields-to-send.js'
import { expectedKinds, kindTest } from './kind-test.js'
import { addToPath, throwMismatch } from './type-mismatch.js'
import { encoded, escape, writeBytes, writeDate, writeDay } from './write-scalars.js'
import { filteredToJson, listedItems, writeFiltered, writeRecursive, writeUnknown } from './write-filtered.js'

const functions = new CompiledFunctions()

/**
 * The generated function that writes a response's JSON. It writes declared fields only. For a value that is not what
 * its type says, it throws a `TypeMismatch`, where Fastify's serializer would coerce.
 *
 * For `{ id: int; name?: string }` it writes this, where `c0` is `throwMismatch`, `c1` is
 * `escape` and `c2` is `addToPath`:
 *
 *     function f0(v) {
 *       if (v.constructor !== Object || v.toJSON !== undefined) { … }
 *       let at
 *       try {
 *         let x
 *         at = "id"
 *         x = v["id"]
 *         const m0 = (Number.isSafeInteger(x) ? '' + x : c0("integer", x))
 *         at = "name"
 *         x = v["name"]
 *         const m1 = x === undefined ? '' : ",\"name\":" + (typeof x === 'string' ? '"' + c1(x) + '"' : c0("string", x))
 *         return "{\"id\":" + m0 + m1 + "}"
 *       } catch (error) { throw at === undefined ? error : c2(error, at) }
 *     }
 *
 * It only runs inside a `JsonWriter`, which gives it the filter for what is not plain data.
 */
export function compileSerializer(shape: Shape): (value: unknown) => string {
  const code = new GeneratedCode(functions)
  return code.finish(write(code, shape, 'v'))
}

/** The serializer for what a filter has left of an object, where any field may be missing. */
function compileForFiltered(object: ObjectShape): (properties: unknown) => string {
  const fields = object.fields.map((field): Field => ({ ...field, absent: 'omit' }))
  const partial = { ...object, fields }
  const code = new GeneratedCode(functions)
  return code.compile(objectBody(code, partial)) as (properties: unknown) => string
}

/**
 * The expression for the JSON of `value`, which is source, such as `x`. It tests for each kind that the shape takes:
 *
 *     (x instanceof Date ? c0(x) : x === null ? '' + x : c1("date or null", x))
 */
function write(code: GeneratedCode, shape: Shape, value: string): string {
  const members = flatMembers(shape)
  if (members.some(({ encode }) => encode))
    return code.callFunctionOf(shape, value, (inner) => encodingBody(inner, shape))

  const branches = groupsOf(shape).map((group) => {
    const tests = new Set(flatMembers(group).map((member) => kindTest(code, member, value)))
    return `${[...tests].join(' || ')} ? ${writeKind(code, group, value)} : `
  })
  const otherwise = code.call(throwMismatch, literal(expectedKinds(shape)), value)
  return `(${branches.join('')}${otherwise})`
}

/**
 * The members of a union in the order in which they are tested, with those that `kindTest` cannot tell apart in one
 * group. A `Date` is an object too, so scalars come before objects. `unknown` takes anything, so it comes last.
 */
function groupByKind(members: Shape[]): Shape[][] {
  const scalars: Shape[][] = []
  const objects: Shape[] = []
  const lists: Shape[] = []
  const unknowns: Shape[] = []
  for (const member of members) {
    if (member.kind === 'object' || member.kind === 'toJSON') objects.push(member)
    else if (member.kind === 'array' || member.kind === 'tuple') lists.push(member)
    else if (member.kind === 'unknown') unknowns.push(member)
    else scalars.push([member])
  }
  return [...scalars, objects, lists, unknowns.slice(0, 1)].filter((group) => group.length > 0)
}

/** All strings are written alike. As one shape, text misses its template only if it misses that of every member. */
function withOneString(members: Shape[]): Shape[] {
  const strings = members.filter((member): member is SimpleShape => member.kind === 'string')
  if (strings.length < 2) return members
  const templates = strings.flatMap(({ template }) => template ?? [])
  const merged: SimpleShape = { kind: 'string' }
  if (templates.length === strings.length)
    merged.template = { ...templates[0]!, test: (text) => templates.some((template) => template.test(text)) }
  return members.flatMap((member) => {
    if (member === strings[0]) return [merged]
    return member.kind === 'string' ? [] : [member]
  })
}

/** Each group of `groupByKind` as one shape: its only member, or a union of them. */
const groupsOf = onceForEach((shape: Shape): Shape[] =>
  groupByKind(withOneString(flatMembers(shape))).map((members) => {
    if (members.length === 1) return members[0]!
    return { kind: 'union', members, exclusive: (shape as UnionShape).exclusive }
  }),
)

/** The expression for the JSON of a value that has passed `kindTest`. A new kind of shape gets its case here. */
function writeKind(code: GeneratedCode, shape: Shape, value: string): string {
  const call = (body: FunctionBody): string => code.callFunctionOf(shape, value, body)
  switch (shape.kind) {
    case 'string':
      return `'"' + ${escapedText(code, shape, value)} + '"'`
    case 'bigint':
      return `'"' + ${value} + '"'`
    case 'enum':
      return writeEnum(shape, value)
    case 'date':
      return code.call(shape.day ? writeDay : writeDate, value)
    case 'bytes':
      return code.call(writeBytes, value)
    case 'unknown':
      return code.call(writeUnknown, value)
    case 'array':
      return call((inner) => arrayBody(inner, shape))
    case 'tuple':
      return call((inner) => tupleBody(inner, shape))
    case 'object':
      return writeObject(code, shape, value)
    case 'union':
      return call((inner) => unionBody(inner, shape))
    case 'toJSON':
      return call((inner) =>
        lines(`const x = ${inner.call(filteredToJson, 'v')}`, `return ${write(inner, shape.result, 'x')}`),
      )
    default:
      // A number, a boolean or null.
      return `'' + ${value}`
  }
}

function escapedText(code: GeneratedCode, { template }: SimpleShape, value: string): string {
  return code.call(escape, template ? code.call(notingTemplate, code.constant(template), value) : value)
}

function writeObject(code: GeneratedCode, shape: ObjectShape, value: string): string {
  const writer = code.functionOf(shape, (inner) =>
    lines(unlessPlainData(inner, shape), objectBody(inner, shape)),
  )
  if (!isRecursive(shape)) return `${writer}(${value})`
  const once = code.call(writeRecursive, code.constant(shape), writer, value)
  return `(${code.constant(openUnions)}.count > 1 ? ${once} : ${writer}(${value}))`
}

/** The JSON of each value is ready in the source. The last needs no test: `(x === "on" ? "\"on\"" : "\"off\"")` */
function writeEnum({ values }: EnumShape, value: string): string {
  if (values.length > mostComparisons) return `JSON.stringify(${value})`
  const branches = values.map((each, index) => {
    const json = literal(JSON.stringify(each))
    const isLast = index === values.length - 1
    return isLast ? json : `${value} === ${literal(each)} ? ${json}`
  })
  return `(${branches.join(' : ')})`
}

/** For a shape that has an `encode` function, or a union with such a member. */
function encodingBody(code: GeneratedCode, shape: Shape): string {
  if (shape.encode) {
    const json = write(code, { ...shape, encode: undefined }, 'x')
    return lines(`const x = ${code.call(encoded, code.constant(shape.encode), 'v')}`, `return ${json}`)
  }
  // Nothing tells what an `encode` takes, so the members that can be recognised are tried first.
  const members = flatMembers(shape)
  const recognisable = members.filter(isRecognisable)
  const others = members.filter((member) => !isRecognisable(member))
  return bestFitBody(code, [...recognisable, ...others], 'first')
}

/** An object and `unknown` could take a value that is meant for an `encode`, such as a `Decimal`. */
function isRecognisable({ kind, encode }: Shape): boolean {
  if (encode) return false
  return kind !== 'object' && kind !== 'unknown'
}

/** For several objects, or several lists. */
function unionBody(code: GeneratedCode, { members, exclusive }: UnionShape): string {
  const discriminator = discriminatorOf(members)
  if (discriminator) return discriminatedBody(code, discriminator)
  return bestFitBody(code, members, exclusive ? 'only' : 'fullest')
}

const serializerOfMember = onceForEach(compileSerializer)

function bestFitBody(code: GeneratedCode, members: Shape[], choice: MemberChoice): string {
  return `return ${code.constant(new UnionWriter(members, choice, serializerOfMember))}.write(v)`
}

function discriminatedBody(code: GeneratedCode, { name, members }: Discriminator): string {
  const cases = [...members].map(
    ([tag, member]) => `case ${literal(tag)}: return ${writeKind(code, member, 'v')}`,
  )
  const expected = [...members.keys()].map(literal).join(' or ')
  return withPath(code, [
    `const x = ${property(name)}`,
    'switch (x) {',
    ...cases,
    '}',
    `at = ${literal(name)}`,
    `return ${code.call(throwMismatch, literal(expected), 'x')}`,
  ])
}

/**
 * The statements keep the key or index that they are writing in `at`.
 * If they throw a `TypeMismatch`, that joins its path.
 */
function withPath(code: GeneratedCode, statements: string[]): string {
  return lines(
    'let at',
    'try {',
    statements.join('\n'),
    `} catch (error) { throw at === undefined ? error : ${code.call(addToPath, 'error', 'at')} }`,
  )
}

/** A list cannot leave an item out, so undefined is written as null where the type allows null. */
function writeItem(code: GeneratedCode, shape: Shape): string {
  const json = write(code, shape, 'x')
  return isNullable(shape) ? `(x === undefined ? 'null' : ${json})` : json
}

/**
 * `itemJson` is the expression for the JSON of the item `x`. V8 keeps a joined string as a tree of its pieces, which
 * every garbage collection has to copy. Taking a slice makes it one flat string, so that is done every 256 items.
 * A very long piece is left as it is: it holds nested lists, which each level above them would copy again.
 */
function listBody(code: GeneratedCode, itemJson: string): string {
  return withPath(code, [
    "let done = '', s = '['",
    'for (at = 0; at < v.length; at++) {',
    'const x = v[at]',
    `s = (at === 0 ? s : s + ',') + ${itemJson}`,
    'if (at % 256 === 255) {',
    'const isLong = s.length > 262144',
    'done += isLong ? s : s.slice(0, -1)',
    "s = isLong ? '' : s.slice(-1)",
    '}',
    '}',
    "return done + s + ']'",
  ])
}

function arrayBody(code: GeneratedCode, { items, collection }: ArrayShape): string {
  const body = listBody(code, writeItem(code, items))
  return collection ? lines(`v = ${code.call(listedItems, 'v')}`, body) : body
}

function tupleBody(code: GeneratedCode, { items, required, rest = { kind: 'never' } }: TupleShape): string {
  const branches = items.map((item, index) => `at === ${index} ? ${writeItem(code, item)} : `)
  const itemJson = `(${branches.join('')}${writeItem(code, rest)})`
  const throwTooShort = code.call(throwMismatch, `'a tuple of ${required} items'`, 'v')
  return lines(`if (v.length < ${required}) ${throwTooShort}`, listBody(code, itemJson))
}

/**
 * The statements that hand an object to the filter, unless it is plain data. A plain object goes there too if it
 * may be a copy with a write-only key, or have a relation that is not loaded.
 */
function unlessPlainData(code: GeneratedCode, object: ObjectShape): string {
  const filtered = code.call(writeFiltered, code.constant(object), 'v', code.constant(compileForFiltered))
  const statements = lines(`const text = ${filtered}`, 'if (text !== undefined) return text')
  if (object.rest || hasRelations(object)) return statements
  return lines('if (v.constructor !== Object || v.toJSON !== undefined) {', statements, '}')
}

/** Each field's JSON goes into a variable, `m0`, `m1` and so on. At the end, one expression joins them. */
function objectBody(code: GeneratedCode, object: ObjectShape): string {
  const { fields, rest } = object
  const statements = ['let x']
  const json = new Concatenation().addText('{')
  // Until a required field has been written, only the variable `isFirst` knows whether a key needs a comma.
  let isFirst: IsFirst = true
  if (fields[0]?.absent !== 'required') {
    statements.push('let isFirst = true')
    isFirst = 'maybe'
  }

  for (const [index, field] of fields.entries()) {
    statements.push(`at = ${literal(field.name)}`, `x = ${property(field.name, field.ownOnly)}`)
    statements.push(addField(code, json, field, isFirst, `m${index}`))
    if (field.absent === 'required') isFirst = false
  }
  if (rest) {
    statements.push("let others = ''", otherKeysLoop(code, object, rest, isFirst))
    json.addVariable('others')
  }
  statements.push(`return ${json.addText('}').source()}`)
  return withPath(code, statements)
}

/** Whether a key is the first of its object, and so has no comma before it. */
type IsFirst = boolean | 'maybe'

/** Adds a field to its object's `json`. It returns the statement that sets `variable` from the field's value, `x`. */
function addField(
  code: GeneratedCode,
  json: Concatenation,
  { name, shape, absent }: Field,
  isFirst: IsFirst,
  variable: string,
): string {
  const valueJson = write(code, shape, 'x')
  const bareKey = `${JSON.stringify(name)}:`
  const key = isFirst === true ? bareKey : `,${bareKey}`
  if (isFirst === 'maybe') {
    json.addVariable(variable)
    const assign = `${variable} = (isFirst ? ${literal(bareKey)} : ${literal(key)}) + ${valueJson}`
    if (absent === 'required') return `const ${assign}`
    return lines(`let ${variable} = ''`, 'if (x !== undefined) {', assign, 'isFirst = false', '}')
  }
  if (absent !== 'required') {
    json.addVariable(variable)
    return `const ${variable} = x === undefined ? '' : ${literal(key)} + ${valueJson}`
  }
  if (shape.kind !== 'string' || shape.encode) {
    json.addText(key).addVariable(variable)
    return `const ${variable} = ${valueJson}`
  }
  // The quotes of a required string join the constant text around it. `valueJson` is only reached to throw.
  json.addText(`${key}"`).addVariable(variable).addText('"')
  return `const ${variable} = typeof x === 'string' ? ${escapedText(code, shape, 'x')} : ${valueJson}`
}

/** Appends to `others` each key that the object's index signature takes. */
function otherKeysLoop(code: GeneratedCode, object: ObjectShape, rest: Shape, isFirst: IsFirst): string {
  const opening = isFirst === 'maybe' ? `(isFirst && others === '' ? '"' : ',"')` : `',"'`
  const append = `others += ${opening} + ${code.call(escape, 'key')} + '":' + ${write(code, rest, 'x')}`
  const statement = lines('x = v[at = key]', `if (x !== undefined) ${append}`)
  return forOtherKeys(code, declaredNames(object), object.keyPattern, statement)
}
