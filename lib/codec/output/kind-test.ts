import type { Shape } from '../../schema/shape/shape.js'
import { flatMembers } from '../../schema/shape/union.js'
import { GeneratedCode, isObjectTest, literal, oneOfTest } from '../generated-code.js'

/**
 * The expression that tells whether a response's `value` is of a shape's kind, such as `x instanceof Date`.
 * It does not look at the value's parts. A new kind of shape gets its case here.
 */
export function kindTest(code: GeneratedCode, shape: Shape, value: string): string {
  switch (shape.kind) {
    case 'string':
    case 'boolean':
    case 'bigint':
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
      return `${value} instanceof Date`
    case 'bytes':
      return `${value} instanceof Uint8Array`
    case 'array':
      if (shape.collection)
        return `(typeof ${value} === 'object' && ${value}?.[Symbol.iterator] !== undefined)`
      return `Array.isArray(${value})`
    case 'tuple':
      return `Array.isArray(${value})`
    case 'object':
      return `(${isObjectTest(value)})`
    case 'toJSON':
      return `(typeof ${value} === 'object' && ${value} !== null && typeof ${value}.toJSON === 'function')`
    case 'unknown':
      return 'true'
    default:
      return 'false'
  }
}

const kindTests = new WeakMap<Shape, (value: unknown) => boolean>()

/** `kindTest` as a function, for each member of a shape. Nothing tells what an `encode` takes, so any value may fit it. */
export function hasKind(shape: Shape, value: unknown): boolean {
  if (!kindTests.has(shape)) {
    const code = new GeneratedCode()
    const tests = flatMembers(shape).map((member) => (member.encode ? 'true' : kindTest(code, member, 'v')))
    kindTests.set(shape, code.finish([...tests, 'false'].join(' || ')))
  }
  return kindTests.get(shape)!(value)
}

/** The kinds that a shape takes, in words for the error of a value that has none of them: `string or null`. */
export function expectedKinds(shape: Shape): string {
  const names = new Set(flatMembers(shape).map(kindName))
  return [...names].join(' or ') || 'absent'
}

function kindName(member: Shape): string {
  if (member.kind === 'enum') return member.values.map(literal).join(' or ')
  if (member.kind === 'toJSON') return 'an object with toJSON'
  return member.kind
}
