import { holdsText, spellsNull } from '../../../routing/inputs/spelling.js'
import type { EnumShape, Shape } from '../../../schema/shape/shape.js'
import { flatMembers } from '../../../schema/shape/union.js'

/** Gives undefined for text that does not spell a value of its type. */
type ScalarParser = (text: string) => unknown

/**
 * The function that turns text into the JSON value that a shape asks for: `'20'` into `20` for an `int`. The members
 * of a union are tried in order. Text that is no such value stays as it is, for validation to refuse.
 */
export function textParser(shape: Shape): (value: unknown) => unknown {
  const members = flatMembers(shape)
  // With `string | int`, any text is valid as it is.
  const takesAnyText = members.some(({ kind, rules }) => kind === 'string' && !rules)
  const parsers = takesAnyText ? [] : members.flatMap(parsersOf)
  if (spellsNull(shape)) parsers.push(parseNull)
  if (members.some(takesTrue) && !holdsText(shape, 'on')) parsers.push(parseTicked)
  return (value) => {
    if (typeof value !== 'string') return value
    for (const parse of parsers) {
      const parsed = parse(value)
      if (parsed !== undefined) return parsed
    }
    return value
  }
}

/** The other scalars, such as a `Date`, are text in JSON too. */
function parsersOf(shape: Shape): ScalarParser[] {
  switch (shape.kind) {
    case 'integer':
      return [parseInteger]
    case 'number':
      return [parseDecimal]
    case 'boolean':
      return [parseBoolean]
    case 'enum':
      return enumParsers(shape)
    default:
      return []
  }
}

/** Text that is one of the enum's own strings stays text, even if it looks like a number. */
function enumParsers({ values }: EnumShape): ScalarParser[] {
  const parsers: ScalarParser[] = [(text) => (values.includes(text) ? text : undefined)]
  if (values.some((value) => typeof value === 'number')) parsers.push(parseDecimal)
  if (values.some((value) => typeof value === 'boolean')) parsers.push(parseBoolean)
  return parsers
}

function parseNull(text: string): null | undefined {
  return text === 'null' ? null : undefined
}

function takesTrue(shape: Shape): boolean {
  return shape.kind === 'boolean' || (shape.kind === 'enum' && shape.values.includes(true))
}

/** A browser sends `on` for a ticked checkbox that has no `value`. */
function parseTicked(text: string): true | undefined {
  return text.toLowerCase() === 'on' ? true : undefined
}

const minusSign = 0x2d
const digitZero = 0x30

/**
 * Digits with an optional minus sign.
 * Nearly every path has such an id, and this loop is quicker than a regular expression.
 */
function parseInteger(text: string): number | undefined {
  const isNegative = text.charCodeAt(0) === minusSign
  const start = isNegative ? 1 : 0
  if (text.length === start) return undefined
  let value = 0
  for (let index = start; index < text.length; index++) {
    const digit = text.charCodeAt(index) - digitZero
    if (digit < 0 || digit > 9) return undefined
    value = value * 10 + digit
  }
  // `-value` would make -0 of `-0`.
  return isNegative ? 0 - value : value
}

/** Unlike `Number`, it takes no empty text, white space, `0x10` or `Infinity`. */
function parseDecimal(text: string): number | undefined {
  if (!/^-?(?:\d+(?:\.\d+)?|\.\d+)(?:[eE][+-]?\d+)?$/.test(text)) return undefined
  // `+ 0` turns -0 into 0.
  const number = Number(text) + 0
  if (!Number.isFinite(number)) return undefined
  return hasLostDigits(text, number) ? undefined : number
}

/**
 * Whether a whole number is too long to be kept, and has become another: 9007199254740993 is
 * read as 9007199254740992.
 */
function hasLostDigits(text: string, number: number): boolean {
  if (Number.isSafeInteger(number)) return false
  const isWhole = /^-?\d+$/.test(text)
  if (!isWhole || String(number) === text) return false
  return BigInt(text) !== BigInt(number)
}

const booleans = new Map([
  ['true', true],
  ['1', true],
  ['false', false],
  ['0', false],
])

function parseBoolean(text: string): boolean | undefined {
  // Most clients write it in lower case, which spares the conversion.
  return booleans.get(text) ?? booleans.get(text.toLowerCase())
}

/**
 * Swagger UI writes a list inside an object as JSON: `filter[ids]=[1,2]`. This gives its items as text.
 * Any other value stays. With `takesMixedItems`, as for `(string | null)[]`, `["a",null]` is a list too.
 */
export function fromJsonList(value: unknown, takesMixedItems: boolean): unknown {
  if (typeof value !== 'string' || !value.startsWith('[')) return value
  let items: unknown[]
  try {
    items = JSON.parse(value)
  } catch {
    return value
  }
  if (items.every((item) => typeof item === 'string')) return items
  const isMixedOrNested = /["[{]/.test(value.slice(1))
  const isOfScalars = items.every((item) => item === null || typeof item !== 'object')
  if (isMixedOrNested) return takesMixedItems && isOfScalars ? items : value
  // `JSON.parse` has rounded any long number, so the items are taken from the text itself.
  const texts = value.slice(1, -1).split(',')
  return texts.map((text) => text.trim())
}

export function takesList(shape: Shape): boolean {
  return flatMembers(shape).some(({ kind }) => kind === 'array')
}

/** Whether a comma can be part of a value, so that it does not separate the items of a list. */
export function takesCommas(shape: Shape): boolean {
  return flatMembers(shape).some((member) => {
    if (member.kind === 'enum') return member.values.some((value) => String(value).includes(','))
    return member.kind === 'string' || member.kind === 'unknown'
  })
}
