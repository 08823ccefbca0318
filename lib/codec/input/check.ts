import { Blob, File } from 'node:buffer'
import type { Rule } from '../../rules/rule.js'
import type { ObjectShape, Shape, TupleShape, UnionShape } from '../../schema/shape/shape.js'
import { discriminatorOf, jsonTypes, flatMembers } from '../../schema/shape/union.js'
import { declaredNames, forOtherKeys, GeneratedCode, literal, property } from '../generated-code.js'
import { chooseMember } from './choose-member.js'
import { hasLateChecks, runLateChecks } from './late-checks.js'
import { brokenRules, isWellFormed } from './own-issues.js'

const tests = new WeakMap<Shape, (json: unknown) => boolean>()

/** Says only yes or no, and quickly; `explain` says why. What a schema library must decide counts as valid. */
export function validityTest(shape: Shape): (json: unknown) => boolean {
  let test = tests.get(shape)
  if (test) return test
  const code = new GeneratedCode()
  tests.set(shape, (test = code.finish(check(code, shape, 'v'))))
  return test
}

function check(code: GeneratedCode, shape: Shape, value: string): string {
  if (shape.library) return 'true'
  if (shape.kind === 'union') return unionTest(code, shape, value)
  const late = (): string =>
    `${code.constant(runLateChecks)}(${code.constant(shape)}, ${value}) === undefined`
  const parts = [
    formTest(code, shape, value),
    ...ruleTests(code, shape, value),
    ...(hasLateChecks(shape) ? [late()] : []),
  ]
  return `(${parts.join(' && ')})`
}

const isObject = (value: string): string =>
  `typeof ${value} === 'object' && ${value} !== null && !Array.isArray(${value})`

function formTest(code: GeneratedCode, shape: Shape, value: string): string {
  const call = (body: () => string): string => `${code.functionFor(shape, body)}(${value})`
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
      if (shape.values.length > 8) return `${code.constant(new Set(shape.values))}.has(${value})`
      return `(${shape.values.map((each) => `${value} === ${literal(each)}`).join(' || ') || 'false'})`
    case 'date':
    case 'bigint':
    case 'bytes':
      return `typeof ${value} === 'string' && ${code.constant(isWellFormed)}(${code.constant(shape)}, ${value})`
    case 'file':
      return `${value} instanceof ${code.constant(Blob)}`
    case 'array':
      return `Array.isArray(${value}) && ${call(() => itemsBody(code, shape.items, 0))}`
    case 'tuple':
      return `Array.isArray(${value}) && ${call(() => tupleBody(code, shape))}`
    case 'object':
      return `${isObject(value)} && ${call(() => objectBody(code, shape))}`
    default:
      return String(shape.kind === 'unknown')
  }
}

function ruleTests(code: GeneratedCode, shape: Shape, value: string): string[] {
  const { kind, rules = [] } = shape
  const [type, ...others] = jsonTypes(shape)
  if (rules.length === 0) return []
  if (kind === 'bigint' || others.length > 0) {
    const judged = kind === 'bigint' ? `BigInt(${value})` : value
    return [`${code.constant(brokenRules)}(${code.constant(shape)}, ${judged}).length === 0`]
  }
  return rules
    .filter(({ target }) => target === 'scalar' || target === type)
    .map((rule) => {
      const test = `${code.constant(rule)}.test(${value})`
      const shortcut = shortcutFor(rule, value)
      return shortcut ? `(${shortcut} || ${test})` : test
    })
}

/** A cheaper test, which the commonest valid values pass and no invalid one does. */
function shortcutFor({ keywords, exact }: Rule, value: string): string | undefined {
  if (!exact) return undefined
  if (keywords.pattern === '\\S' && keywords.minLength === 1 && Object.keys(keywords).length === 2)
    return `(${value}.charCodeAt(0) > 0x20 && ${value}.charCodeAt(0) < 0x7f)`
  const [[keyword, bound] = [], other] = Object.entries(keywords)
  if (other || typeof bound !== 'number' || !Number.isFinite(bound)) return undefined
  // A character takes one or two units of a string's length.
  return {
    minimum: `${value} >= ${bound}`,
    maximum: `${value} <= ${bound}`,
    minLength: `${value}.length >= ${2 * bound}`,
    maxLength: `${value}.length <= ${bound}`,
  }[keyword!]
}

function itemsBody(code: GeneratedCode, items: Shape, start: number): string {
  const test = `const x = v[i]\nif (!${check(code, items, 'x')}) return false`
  return `for (let i = ${start}; i < v.length; i++) {\n${test}\n}\nreturn true`
}

function tupleBody(code: GeneratedCode, { items, required, rest }: TupleShape): string {
  return [
    `if (v.length < ${required}) return false`,
    ...items.map(
      (item, index) => `if (v.length > ${index} && !${check(code, item, `v[${index}]`)}) return false`,
    ),
    itemsBody(code, rest ?? { kind: 'never' }, items.length),
  ].join('\n')
}

function objectBody(code: GeneratedCode, object: ObjectShape): string {
  const { fields, rest, keyPattern, closed } = object
  const lines = ['let x']
  // An upload would pass for an object that needs no field.
  if (!fields.some(({ name, absent }) => absent === 'required' && !(name in File.prototype)))
    lines.push(`if (v instanceof ${code.constant(Blob)}) return false`)
  for (const { name, shape, absent } of fields) {
    const fails = `!${check(code, shape, 'x')}`
    const test = absent === 'required' ? `x === undefined || ${fails}` : `x !== undefined && ${fails}`
    lines.push(`x = ${property(name)}`, `if (${test}) return false`)
  }
  for (const { name } of closed ? (object.withheld ?? []) : [])
    lines.push(`if (${property(name)} !== undefined) return false`)
  if (rest || closed) {
    const isOpen = keyPattern ? `${code.constant(new RegExp(keyPattern, 'u'))}.test(key)` : 'true'
    const fails = rest ? `${isOpen} ? !${check(code, rest, 'x')} : ${closed === true}` : 'true'
    const names = declaredNames(object)
    lines.push(forOtherKeys(code, names, undefined, `x = v[key]\nif (${fails}) return false`))
  }
  return [...lines, 'return true'].join('\n')
}

/** Trying each object in turn would take exponential time in a recursive type. */
function unionTest(code: GeneratedCode, union: UnionShape, value: string): string {
  const members = flatMembers(union)
  const nested = members.flatMap(jsonTypes).filter((type) => type === 'object' || type === 'array')
  const any = (shapes: Shape[]): string[] => shapes.map((member) => check(code, member, value))
  if (members.some(({ library }) => library)) return 'true'
  if (new Set(nested).size === nested.length) return `(${any(members).join(' || ') || 'false'})`
  const objects = members.filter((member) => jsonTypes(member).includes('object'))
  const tag = discriminatorOf(objects)
  if (!tag || nested.length > objects.length + 1)
    return `(${code.constant(chooseMember)}(${code.constant(union)}, ${value}) !== undefined)`
  const byTag = code.functionFor(union, () => {
    const cases = [...tag.members].map(
      ([each, member]) => `case ${literal(each)}: return ${check(code, member, 'v')}`,
    )
    return `switch (${property(tag.name)}) {\n${cases.join('\n')}\n}\nreturn false`
  })
  const others = any(members.filter((member) => !objects.includes(member)))
  return `(${[`${isObject(value)} && ${byTag}(${value})`, ...others].join(' || ')})`
}
