import type { Class } from '../../../types/class.js'
import type { Field, ObjectShape, Shape, UnionShape } from '../../schema/shape/shape.js'
import { discriminatorOf, jsonTypes, flatMembers } from '../../schema/shape/union.js'
import { declaredNames, forOtherKeys, GeneratedCode, literal, property } from '../generated-code.js'
import { chooseMember } from './choose-member.js'
import { LibraryOutput } from './library-output.js'
import { hasOwnValidators, shapesOfValues } from './run-validators.js'

const converted = new Set(['date', 'bigint', 'bytes', 'array', 'tuple', 'object'])

const hydrators = new WeakMap<Shape, (json: unknown) => unknown>()

/** Turns valid JSON into what an action gets: instances with declared fields only, defaults, dates and bigints. */
export function hydratorOf(shape: Shape): (json: unknown) => unknown {
  if (!hydrators.has(shape)) {
    const code = new GeneratedCode()
    hydrators.set(shape, code.finish(hydrate(code, shape, 'v')))
  }
  return hydrators.get(shape)!
}

function hydrate(code: GeneratedCode, shape: Shape, value: string): string {
  const members = flatMembers(shape)
  const own = members.every(({ library }) => library) ? value : hydrateOwn(code, shape, value)
  if (members.some(({ library }) => library))
    return `(${value} instanceof ${code.constant(LibraryOutput)} ? ${value}.value : ${own})`
  return shape.decode ? `${code.constant(shape.decode)}(${own})` : own
}

function hydrateOwn(code: GeneratedCode, shape: Shape, value: string): string {
  const call = (body: () => string): string => `${code.functionFor(shape, body)}(${value})`
  switch (shape.kind) {
    case 'date':
      return `new Date(${value})`
    case 'bigint':
      return `BigInt(${value})`
    case 'bytes':
      return `Buffer.from(${value}, 'base64')`
    case 'array':
      if (!isConverted(shape.items)) return value
      return call(
        () =>
          `const o = v.slice()\nfor (let i = 0; i < v.length; i++) o[i] = ${hydrate(code, shape.items, 'v[i]')}\nreturn o`,
      )
    case 'tuple':
      return call(() => {
        const fixed = shape.items.map((item, index) => `i === ${index} ? ${hydrate(code, item, 'x')} : `)
        return `return v.map((x, i) => ${fixed.join('')}${shape.rest ? hydrate(code, shape.rest, 'x') : 'x'})`
      })
    case 'object':
      return call(() => objectBody(code, shape))
    case 'union':
      return isConverted(shape) ? call(() => unionBody(code, shape)) : value
    default:
      return value
  }
}

export function isConverted(shape: Shape): boolean {
  return flatMembers(shape).some(({ kind, decode, library }) => converted.has(kind) || decode || library)
}

/** Gives objects the class's prototype without running its constructor, and faster than `Object.create`. */
function bareConstructor({ prototype }: Class): () => void {
  return Object.assign(function Bare() {}, { prototype })
}

function objectBody(code: GeneratedCode, shape: ObjectShape): string {
  const { instance, fields, rest, keyPattern } = shape
  const isConstructed = instance?.bare === false
  const made = instance
    ? `new ${code.constant(instance.bare ? bareConstructor(instance.of) : instance.of)}()`
    : '{}'
  const lines = [`const o = ${made}`, 'let x']
  for (const field of fields) {
    const set = `o[${literal(field.name)}] = ${hydrate(code, field.shape, 'x')}`
    lines.push(`x = ${property(field.name)}`)
    lines.push(
      field.absent === 'required'
        ? set
        : `if (x !== undefined) ${set}\nelse { ${whenAbsent(code, field, isConstructed)} }`,
    )
  }
  for (const field of shape.withheld ?? []) lines.push(whenAbsent(code, field, isConstructed))
  if (rest) {
    const isMember = instance ? 'key in o' : "key === '__proto__'"
    const copy = `if (!(${isMember})) o[key] = ${hydrate(code, rest, 'v[key]')}`
    lines.push(forOtherKeys(code, declaredNames(shape), keyPattern, copy))
  }
  if (hasOwnValidators(shape)) lines.push(`${code.constant(shapesOfValues)}.set(o, ${code.constant(shape)})`)
  return [...lines, 'return o'].join('\n')
}

function whenAbsent(code: GeneratedCode, { name, shape, absent }: Field, isConstructed: boolean): string {
  const target = `o[${literal(name)}]`
  // A class field without an initializer is an own key that holds undefined.
  if (typeof absent === 'string' && absent !== 'null')
    return isConstructed ? `if (${target} === undefined) delete ${target}` : ''
  if (absent === 'null') return `${target} ${isConstructed ? '??=' : '='} null`
  // A mixin's class may declare a default that its constructor never sets.
  if ('compute' in absent)
    return `${isConstructed ? `if (${target} === undefined) ` : ''}${target} = ${code.constant(absent.compute)}()`
  const { value } = absent
  if (value === null) return `${target} = null`
  const fresh =
    typeof value === 'object' ? `JSON.parse(${literal(JSON.stringify(value))})` : code.constant(value)
  return `x = ${fresh}\n${target} = ${hydrate(code, shape, 'x')}`
}

const typeTests: Record<string, string> = {
  string: "typeof v === 'string'",
  number: "typeof v === 'number'",
  boolean: "typeof v === 'boolean'",
  null: 'v === null',
  array: 'Array.isArray(v)',
  object: "typeof v === 'object' && v !== null && !Array.isArray(v) && !(v instanceof Blob)",
}

function unionBody(code: GeneratedCode, shape: UnionShape): string {
  const branches = Object.entries(typeTests).map(([type, test]) => {
    const members = flatMembers(shape).filter(
      (member) => !member.library && (jsonTypes(member) as string[]).includes(type),
    )
    if (!members.some(isConverted)) return ''
    if (members.length === 1) return `if (${test}) return ${hydrate(code, members[0]!, 'v')}`
    const tag = discriminatorOf(members)
    const chosen = tag
      ? `${code.constant(tag.members)}.get(${property(tag.name)})`
      : `${code.constant(chooseMember)}(${code.constant(shape)}, v)`
    const cases = members.map(
      (member) => `case ${code.constant(member)}: return ${hydrate(code, member, 'v')}`,
    )
    return `if (${test}) switch (${chosen}) {\n${cases.join('\n')}\n}`
  })
  return [...branches, 'return v'].join('\n')
}
