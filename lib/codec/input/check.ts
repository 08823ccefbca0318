import { Blob, File } from 'node:buffer'
import { maxItemsOf } from '../../rules/rule-cost.js'
import type {
  ArrayShape,
  Field,
  ObjectShape,
  Shape,
  TupleShape,
  UnionShape,
} from '../../schema/shape/shape.js'
import { tagsOf } from '../../schema/shape/union-tags.js'
import { type Discriminator, flatMembers } from '../../schema/shape/union.js'
import {
  CompiledFunctions,
  declaredNames,
  forOtherKeys,
  type FunctionBody,
  GeneratedCode,
  isObjectTest,
  lines,
  literal,
  oneOfTest,
  property,
} from '../generated-code.js'
import { hasLateChecks, runLateChecks } from './late-checks.js'
import { isWellFormed } from './own-issues.js'
import { ruleTests } from './rule-tests.js'
import { fitsUnion, plainMembers } from './unions/read-union.js'

const functions = new CompiledFunctions()
const testsByShape = new WeakMap<Shape, (json: unknown) => boolean>()

/**
 * The generated check of a shape. It only says whether JSON is valid, and `explain` says why it is not.
 * A value that a schema library must validate counts as valid here.
 *
 * For `{ name: string; age?: int }` it writes:
 *
 *     function f0(v) {
 *       let x
 *       if (v instanceof c0) return false // c0 is Blob
 *       x = v["name"]
 *       if (x === undefined || !(typeof x === 'string')) return false
 *       x = v["age"]
 *       if (x !== undefined && !(Number.isSafeInteger(x))) return false
 *       return true
 *     }
 *     return (v) => (typeof v === 'object' && v !== null && !Array.isArray(v) && f0(v))
 */
export function validityTest(shape: Shape): (json: unknown) => boolean {
  const known = testsByShape.get(shape)
  if (known) return known
  const code = new GeneratedCode(functions)
  const test = code.finish<boolean>(check(code, shape, 'v'))
  testsByShape.set(shape, test)
  return test
}

/** The expression that is true if `value` is valid. `value` is source, such as `x` or `v[0]`. */
function check(code: GeneratedCode, shape: Shape, value: string): string {
  if (shape.library) return 'true'
  if (shape.kind === 'union') return unionTest(code, shape, value)
  const tests = [structureTest(code, shape, value), ...ruleTests(code, shape, value)]
  if (hasLateChecks(shape))
    tests.push(`${code.call(runLateChecks, code.constant(shape), value)} === undefined`)
  return `(${tests.join(' && ')})`
}

/**
 * The test of a value's type and of its parts, without the shape's own rules.
 * A new kind of shape gets its case here.
 */
function structureTest(code: GeneratedCode, shape: Shape, value: string): string {
  const call = (body: FunctionBody): string => code.callFunctionOf(shape, value, body)
  switch (shape.kind) {
    case 'string':
    case 'boolean':
      return `typeof ${value} === '${shape.kind}'`
    case 'number':
      return `Number.isFinite(${value})`
    case 'integer':
      return `Number.isSafeInteger(${value})`
    case 'null':
      return `${value} === null`
    case 'enum':
      return oneOfTest(code, shape.values, value)
    case 'date':
    case 'bigint':
    case 'bytes':
      return `typeof ${value} === 'string' && ${code.call(isWellFormed, code.constant(shape), value)}`
    case 'file':
      return `${value} instanceof ${code.constant(Blob)}`
    case 'array':
      return `Array.isArray(${value}) && ${call((inner) => arrayBody(inner, shape))}`
    case 'tuple':
      return `Array.isArray(${value}) && ${call((inner) => tupleBody(inner, shape))}`
    case 'object':
      return `${isObjectTest(value)} && ${call((inner) => objectBody(inner, shape))}`
    case 'unknown':
      return 'true'
    default:
      return 'false'
  }
}

function anyOf(tests: string[]): string {
  if (tests.length === 0) return '(false)'
  return `(${tests.join(' || ')})`
}

function arrayBody(code: GeneratedCode, { items, rules }: ArrayShape): string {
  const body = itemsBody(code, items, 0)
  const maxItems = maxItemsOf(rules)
  if (maxItems === Infinity) return body
  return lines(`if (v.length > ${literal(maxItems)}) return false`, body)
}

/** Checks each item of `v` from the index `start` on. */
function itemsBody(code: GeneratedCode, items: Shape, start: number): string {
  return lines(
    `for (let i = ${start}; i < v.length; i++) {`,
    'const x = v[i]',
    `if (!${check(code, items, 'x')}) return false`,
    '}',
    'return true',
  )
}

function tupleBody(code: GeneratedCode, { items, required, rest = { kind: 'never' } }: TupleShape): string {
  const itemChecks = items.map((item, index) => {
    const isValid = check(code, item, `v[${index}]`)
    return `if (v.length > ${index} && !${isValid}) return false`
  })
  return lines(`if (v.length < ${required}) return false`, ...itemChecks, itemsBody(code, rest, items.length))
}

function objectBody(code: GeneratedCode, object: ObjectShape): string {
  const { fields, withheld = [], rest, closed } = object
  const statements = ['let x']
  if (fileWouldPassFor(object)) statements.push(`if (v instanceof ${code.constant(Blob)}) return false`)
  for (const field of fields) statements.push(fieldCheck(code, field))
  if (closed) {
    for (const { name } of withheld) statements.push(`if (${property(name)} !== undefined) return false`)
  }
  if (rest || closed) statements.push(otherKeysCheck(code, object))
  statements.push('return true')
  return statements.join('\n')
}

/** An uploaded `File` is an object too, and has every field that `{ name: string }` requires. */
function fileWouldPassFor({ fields }: ObjectShape): boolean {
  const required = fields.filter(({ absent }) => absent === 'required')
  return required.every(({ name }) => name in File.prototype)
}

function fieldCheck(code: GeneratedCode, { name, shape, absent }: Field): string {
  const isValid = check(code, shape, 'x')
  const fails = absent === 'required' ? `x === undefined || !${isValid}` : `x !== undefined && !${isValid}`
  return lines(`x = ${property(name)}`, `if (${fails}) return false`)
}

/** A key that is no field must pass the index signature. If that does not take it, it is invalid in a closed object. */
function otherKeysCheck(code: GeneratedCode, object: ObjectShape): string {
  const statement = lines('x = v[key]', `if (${otherKeyFails(code, object)}) return false`)
  return forOtherKeys(code, declaredNames(object), undefined, statement)
}

function otherKeyFails(code: GeneratedCode, { rest, keyPattern, closed }: ObjectShape): string {
  if (!rest) return 'true'
  const isTaken = keyPattern ? `${code.constant(new RegExp(keyPattern, 'u'))}.test(key)` : 'true'
  return `${isTaken} ? !${check(code, rest, 'x')} : ${closed === true}`
}

/**
 * Scalars are tried in turn. So are an object and an array, if the union has one of each at most.
 * Among several objects or several arrays, a member has to be chosen.
 */
function unionTest(code: GeneratedCode, union: UnionShape, value: string): string {
  const members = flatMembers(union)
  if (members.some(({ library }) => library)) return 'true'
  const objects = plainMembers(union, 'object')
  const arrays = plainMembers(union, 'array')
  const tests: string[] = []
  if (objects.length > 1) tests.push(`${isObjectTest(value)} && ${choiceTest(code, union, objects, value)}`)
  if (arrays.length > 1) tests.push(`Array.isArray(${value}) && ${choiceTest(code, union, arrays, value)}`)

  const chosenAmong = new Set([objects, arrays].filter((group) => group.length > 1).flat())
  // `unknown` is among both groups, and takes scalars too.
  const others = members.filter((member) => !chosenAmong.has(member) || member.kind === 'unknown')
  return anyOf([...tests, ...others.map((member) => check(code, member, value))])
}

function choiceTest(code: GeneratedCode, union: UnionShape, members: Shape[], value: string): string {
  const { discriminator } = tagsOf(members)
  if (!discriminator) return code.call(fitsUnion, code.constant(union), value)
  return code.callFunctionOf(union, value, (inner) => discriminatedBody(inner, discriminator))
}

/**
 *     switch (v["kind"]) {
 *       case "cat": return (… && f1(v))
 *       case "dog": return (… && f2(v))
 *     }
 *     return false
 */
function discriminatedBody(code: GeneratedCode, { name, members }: Discriminator): string {
  const cases = [...members].map(
    ([tag, member]) => `case ${literal(tag)}: return ${check(code, member, 'v')}`,
  )
  return lines(`switch (${property(name)}) {`, ...cases, '}', 'return false')
}
