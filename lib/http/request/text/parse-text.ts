import type { Shape } from '../../../schema/shape/shape.js'
import { flatMembers } from '../../../schema/shape/union.js'

type Parser = (text: string) => unknown

const booleans = new Map([
  ['true', true],
  ['1', true],
  ['false', false],
  ['0', false],
])

const integer: Parser = (text) => {
  const start = text.charCodeAt(0) === 0x2d ? 1 : 0
  let value = 0
  for (let index = start; index < text.length; index++) {
    const digit = text.charCodeAt(index) - 0x30
    if (digit < 0 || digit > 9) return undefined
    value = value * 10 + digit
  }
  return text.length === start ? undefined : start ? 0 - value : value
}

const decimal: Parser = (text) => {
  // `+ 0` turns -0 into 0.
  const number = /^-?(?:\d+(?:\.\d+)?|\.\d+)(?:[eE][+-]?\d+)?$/.test(text) ? Number(text) + 0 : NaN
  if (!Number.isFinite(number)) return undefined
  // A whole number that is too long would silently become another one.
  const mayLoseDigits = !Number.isSafeInteger(number) && /^-?\d+$/.test(text) && String(number) !== text
  return mayLoseDigits && BigInt(text) !== BigInt(number) ? undefined : number
}

const boolean: Parser = (text) => booleans.get(text) ?? booleans.get(text.toLowerCase())

function parsersOf(shape: Shape): Parser[] {
  if (shape.kind !== 'enum')
    return { integer: [integer], number: [decimal], boolean: [boolean] }[shape.kind as string] ?? []
  const has = (type: string): boolean => shape.values.some((value) => typeof value === type)
  const literal: Parser = (text) => (shape.values.includes(text) ? text : undefined)
  return [literal, ...(has('number') ? [decimal] : []), ...(has('boolean') ? [boolean] : [])]
}

/** Turns text into the JSON value that a shape asks for. Text that is no such value stays, for validation to refuse. */
export function textParser(shape: Shape): (value: unknown) => unknown {
  const members = flatMembers(shape)
  const parsers = members.some(({ kind, rules }) => kind === 'string' && !rules)
    ? []
    : members.flatMap(parsersOf)
  return (value) => {
    if (typeof value !== 'string') return value
    for (const parse of parsers) {
      const parsed = parse(value)
      if (parsed !== undefined) return parsed
    }
    return value
  }
}

export function takesEmptyText(shape: Shape): boolean {
  return flatMembers(shape).some(
    (leaf) => leaf.kind === 'string' || (leaf.kind === 'enum' && leaf.values.includes('')),
  )
}

/** Whether a comma can be part of a value, so that it does not separate the items of a list. */
export function takesCommas(shape: Shape): boolean {
  return flatMembers(shape).some(
    (leaf) =>
      leaf.kind === 'string' ||
      leaf.kind === 'unknown' ||
      (leaf.kind === 'enum' && leaf.values.some((value) => String(value).includes(','))),
  )
}
