import type { Shape } from '../../schema/shape/shape.js'
import { flatMembers } from '../../schema/shape/union.js'
import { literal } from '../generated-code.js'

/** The code that tells whether a value is of a shape's kind. */
export function kindTest(shape: Shape, value: string): string {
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
      return `(${shape.values.map((each) => `${value} === ${literal(each)}`).join(' || ')})`
    case 'date':
      return `${value} instanceof Date`
    case 'bytes':
      return `${value} instanceof Uint8Array`
    case 'array':
    case 'tuple':
      return `Array.isArray(${value})`
    case 'object':
      return `(typeof ${value} === 'object' && ${value} !== null && !Array.isArray(${value}))`
    case 'toJSON':
      return `(typeof ${value} === 'object' && ${value} !== null && typeof ${value}.toJSON === 'function')`
    default:
      return String(shape.kind === 'unknown')
  }
}

/** The same in words, for the log. */
export function expectation(shape: Shape): string {
  const names = flatMembers(shape).map((leaf) =>
    leaf.kind === 'enum'
      ? leaf.values.map(literal).join(' or ')
      : leaf.kind === 'toJSON'
        ? 'an object with toJSON'
        : leaf.kind,
  )
  return [...new Set(names)].join(' or ') || 'absent'
}
