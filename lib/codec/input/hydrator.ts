import type { Class } from '../../../types/class.js'
import { Memo } from '../../graph/memo.js'
import type {
  ArrayShape,
  Field,
  ObjectShape,
  Shape,
  TupleShape,
  UnionShape,
} from '../../schema/shape/shape.js'
import { tagsOf } from '../../schema/shape/union-tags.js'
import { flatMembers, type JsonType } from '../../schema/shape/union.js'
import {
  CompiledFunctions,
  declaredNames,
  forOtherKeys,
  type FunctionBody,
  GeneratedCode,
  isObjectTest,
  lines,
  literal,
  property,
} from '../generated-code.js'
import { hasLateChecks } from './late-checks.js'
import { LibraryOutput } from './library-output.js'
import { hasOwnValidators, shapesOfValues } from './run-validators.js'
import { fittingMember, plainMembers } from './unions/read-union.js'

const functions = new CompiledFunctions()
const hydratorsByShape = new WeakMap<Shape, (json: unknown) => unknown>()

/**
 * The generated function that turns valid JSON into what an action gets: instances with declared fields only,
 * defaults, dates and bigints.
 *
 * For `{ at: Date; limit: int = 20 }` it writes:
 *
 *     function f0(v) {
 *       const o = {}
 *       let x
 *       x = v["at"]
 *       o["at"] = new Date(x)
 *       x = v["limit"]
 *       if (x !== undefined) o["limit"] = x
 *       else { x = c0 // c0 is 20
 *         o["limit"] = x }
 *       return o
 *     }
 */
export function hydratorOf(shape: Shape): (json: unknown) => unknown {
  if (!hydratorsByShape.has(shape)) {
    const code = new GeneratedCode(functions)
    hydratorsByShape.set(shape, code.finish(hydrate(code, shape, 'v')))
  }
  return hydratorsByShape.get(shape)!
}

const convertedKinds = new Set(['date', 'bigint', 'bytes', 'array', 'tuple', 'object'])

/** Whether an action may get something other than the JSON value itself. */
export function isConverted(shape: Shape): boolean {
  return flatMembers(shape).some(({ kind, decode, library }) => convertedKinds.has(kind) || decode || library)
}

/** The expression for the hydrated form of `value`, which is source, such as `x` or `v[i]`. */
function hydrate(code: GeneratedCode, shape: Shape, value: string): string {
  const hydrated = hydrateAnew(code, shape, value)
  if (!hasLateChecks(shape) || !containerKinds.has(shape.kind)) return hydrated
  return `${code.constant(hydratedEarly)}.recall(${code.constant(shape)}, ${value}, () => ${hydrated})`
}

const containerKinds = new Set(['array', 'tuple', 'object'])

/**
 * What was hydrated for a late check, such as `uniqueItems`.
 * In a recursive type, the check of each level would otherwise hydrate all the levels below it again.
 */
export const hydratedEarly = new Memo<unknown>()

function hydrateAnew(code: GeneratedCode, shape: Shape, value: string): string {
  const members = flatMembers(shape)
  const isAllByLibraries = members.every(({ library }) => library)
  const hydrated = isAllByLibraries ? value : hydrateKind(code, shape, value)
  if (members.some(({ library }) => library))
    return `(${value} instanceof ${code.constant(LibraryOutput)} ? ${value}.value : ${hydrated})`
  if (shape.decode) return code.call(shape.decode, hydrated)
  return hydrated
}

/**
 * A new kind of shape gets its case here, and its place in `convertedKinds`, if an action gets
 * it in another form than JSON's.
 */
function hydrateKind(code: GeneratedCode, shape: Shape, value: string): string {
  const call = (body: FunctionBody): string => code.callFunctionOf(shape, value, body)
  switch (shape.kind) {
    case 'date':
      return `new Date(${value})`
    case 'bigint':
      return `BigInt(${value})`
    case 'bytes':
      return `Buffer.from(${value}, 'base64')`
    case 'array':
      if (!isConverted(shape.items)) return value
      return call((inner) => arrayBody(inner, shape))
    case 'tuple':
      return call((inner) => tupleBody(inner, shape))
    case 'object':
      return call((inner) => objectBody(inner, shape))
    case 'union':
      if (!isConverted(shape)) return value
      return call((inner) => unionBody(inner, shape))
    default:
      return value
  }
}

function arrayBody(code: GeneratedCode, { items }: ArrayShape): string {
  return lines(
    'const o = v.slice()',
    `for (let i = 0; i < v.length; i++) o[i] = ${hydrate(code, items, 'v[i]')}`,
    'return o',
  )
}

/** For `[Date, bigint]`: `return v.map((x, i) => i === 0 ? new Date(x) : i === 1 ? BigInt(x) : x)` */
function tupleBody(code: GeneratedCode, { items, rest }: TupleShape): string {
  const branches = items.map((item, index) => `i === ${index} ? ${hydrate(code, item, 'x')} : `)
  const otherwise = rest ? hydrate(code, rest, 'x') : 'x'
  return `return v.map((x, i) => ${branches.join('')}${otherwise})`
}

function objectBody(code: GeneratedCode, shape: ObjectShape): string {
  const { instance, fields, withheld = [], rest } = shape
  const hasRunConstructor = instance?.bare === false
  const statements = [`const o = ${newObject(code, shape)}`, 'let x']
  for (const field of fields) statements.push(copyField(code, field, hasRunConstructor))
  // A read-only field is never taken from the request, but it gets its default.
  for (const field of withheld) statements.push(whenAbsent(code, field, hasRunConstructor))
  if (rest) statements.push(copyOtherKeys(code, shape, rest))
  if (hasOwnValidators(shape))
    statements.push(`${code.constant(shapesOfValues)}.set(o, ${code.constant(shape)})`)
  statements.push('return o')
  return statements.join('\n')
}

function newObject(code: GeneratedCode, { instance }: ObjectShape): string {
  if (!instance) return '{}'
  const constructor = instance.bare ? bareConstructor(instance.of) : instance.of
  return `new ${code.constant(constructor)}()`
}

/** Gives objects the class's prototype without running its constructor, and faster than `Object.create`. */
function bareConstructor({ prototype }: Class): () => void {
  return Object.assign(function Bare() {}, { prototype })
}

function copyField(code: GeneratedCode, field: Field, hasRunConstructor: boolean): string {
  const read = `x = ${property(field.name)}`
  const assign = `o[${literal(field.name)}] = ${hydrate(code, field.shape, 'x')}`
  if (field.absent === 'required') return lines(read, assign)
  return lines(
    read,
    `if (x !== undefined) ${assign}`,
    `else { ${whenAbsent(code, field, hasRunConstructor)} }`,
  )
}

/** A client's key must not replace a method of the class, nor the prototype of a plain object. */
function copyOtherKeys(code: GeneratedCode, shape: ObjectShape, rest: Shape): string {
  const isReserved = shape.instance ? 'key in o' : "key === '__proto__'"
  const copy = `if (!(${isReserved})) o[key] = ${hydrate(code, rest, 'v[key]')}`
  return forOtherKeys(code, declaredNames(shape), shape.keyPattern, copy)
}

/** The statements for a field that the request lacks. If the constructor has run, a value that it has set may stay. */
function whenAbsent(code: GeneratedCode, field: Field, hasRunConstructor: boolean): string {
  const { name, shape, absent } = field
  const target = `o[${literal(name)}]`
  if (field.losesDefault && hasRunConstructor) return `delete ${target}`
  if (absent === 'null') return hasRunConstructor ? `${target} ??= null` : `${target} = null`
  if (typeof absent === 'string') {
    // A class field without an initializer is an own key that holds undefined.
    return hasRunConstructor ? `if (${target} === undefined) delete ${target}` : ''
  }
  if ('compute' in absent) {
    const assign = `${target} = ${code.call(absent.compute)}`
    // A mixin's class may declare a default that its constructor never sets.
    return hasRunConstructor ? `if (${target} === undefined) ${assign}` : assign
  }
  if (absent.value === null) return `${target} = null`
  return lines(`x = ${freshCopy(code, absent.value)}`, `${target} = ${hydrate(code, shape, 'x')}`)
}

/** Each request gets its own copy of a default such as `[]`, since an action may change it. */
function freshCopy(code: GeneratedCode, json: unknown): string {
  if (typeof json !== 'object') return code.constant(json)
  return `JSON.parse(${literal(JSON.stringify(json))})`
}

const typeTests: [type: JsonType, test: string][] = [
  ['string', "typeof v === 'string'"],
  ['number', "typeof v === 'number'"],
  ['boolean', "typeof v === 'boolean'"],
  ['null', 'v === null'],
  ['array', 'Array.isArray(v)'],
  ['object', `${isObjectTest('v')} && !(v instanceof Blob)`],
]

/**
 * One branch for each JSON type that has something to convert. For `Date | int | Cat | Dog`:
 *
 *     if (typeof v === 'string') return new Date(v)
 *     if (typeof v === 'object' && …) switch (c0.get(v["kind"])) {
 *       case c1: return f1(v)
 *       case c2: return f2(v)
 *     }
 *     return v
 */
function unionBody(code: GeneratedCode, union: UnionShape): string {
  const branches = typeTests.map(([type, test]) => {
    const members = plainMembers(union, type)
    if (!members.some(isConverted)) return ''
    if (members.length === 1) return `if (${test}) return ${hydrate(code, members[0]!, 'v')}`
    const chosen = chosenMember(code, union, members)
    const cases = members.map(
      (member) => `case ${code.constant(member)}: return ${hydrate(code, member, 'v')}`,
    )
    return lines(`if (${test}) switch (${chosen}) {`, ...cases, '}')
  })
  return lines(...branches, 'return v')
}

/** The expression for the shape, among several members of one JSON type, that `v` is read as. */
function chosenMember(code: GeneratedCode, union: UnionShape, members: Shape[]): string {
  const { discriminator } = tagsOf(members)
  if (!discriminator) return code.call(fittingMember, code.constant(union), 'v')
  return `${code.constant(discriminator.members)}.get(${property(discriminator.name)})`
}
