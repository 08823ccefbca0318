import * as is from 'typescript/ast/is'
import type { Condition, Meaning, Path, Reading } from './known-packages.js'
import { itemsOf, literalOf, memberOf, memberOfResult, simplify, type StaticValue } from './static-value.js'

/** A meaning that some options give. It is not `isCertain` if only running the code would tell. */
export interface ReadMeaning {
  means: Meaning
  isCertain: boolean
}

/** The meanings that hold, or may hold, for a decorator with these arguments. */
export function readMeanings(readings: Reading[], args: StaticValue[]): ReadMeaning[] {
  return readings.flatMap(({ means, when, unless }) => {
    const applies = when ? holds(when, args) : true
    const isExcepted = unless ? holds(unless, args) : false
    if (applies === false || isExcepted === true) return []
    return [{ means, isCertain: applies === true && isExcepted === false }]
  })
}

/** Undefined if the option is computed. */
function holds([option, expected]: Condition, args: StaticValue[]): boolean | undefined {
  const value = optionOf(option, args)
  if (value.kind === 'absent') return false
  if (value.kind === 'computed') return undefined
  if (expected === 'set') return true
  const literal = literalOf(value)
  if (literal === undefined) return undefined
  return Array.isArray(expected) ? expected.includes(literal as string) : literal === expected
}

/** Options may be in any argument. A column's type may also stand alone, as in `@Column('decimal')`. */
function optionOf(name: string, args: StaticValue[]): StaticValue {
  const [first] = args
  if (name === 'type' && first && isTypeName(first)) return first
  return (
    args.map((each) => memberOf(each, name)).findLast(({ kind }) => kind !== 'absent') ?? { kind: 'absent' }
  )
}

function isTypeName(argument: StaticValue): boolean {
  const value = simplify(argument)
  const isOptions = value.kind === 'code' && is.isObjectLiteralExpression(value.node)
  return !isOptions && literalOf(value) !== undefined
}

export function valueAt([index, ...members]: Path, args: StaticValue[]): StaticValue {
  return members.reduce(memberOfResult, args[index] ?? { kind: 'absent' })
}

/** The texts in the list at the end of a path. */
export function namesAt(path: Path | undefined, args: StaticValue[]): string[] {
  const items = (path && itemsOf(valueAt(path, args))) ?? []
  return items.map(literalOf).filter((name) => typeof name === 'string')
}
