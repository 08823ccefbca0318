import { fieldMessage, formatMessage } from '../../rules/default-messages.js'
import { formats } from '../../rules/formats.js'
import type { Shape } from '../../schema/shape/shape.js'
import { jsonTypeOf, jsonTypes, flatMembers } from '../../schema/shape/union.js'
import { appliesTo } from '../../schema/typebox/rule-keywords.js'
import { bigintPattern } from '../../schema/typebox/to-typebox.js'

/** A message that still lacks the path of its field. */
export type IssueMessage = (field: string) => string

function typeNames(shape: Shape): string[] {
  const isWhole = shape.kind === 'integer' || (shape.kind === 'enum' && shape.values.every(Number.isInteger))
  return isWhole ? ['integer'] : jsonTypes(shape)
}

export function wrongType(shape: Shape, value: unknown): IssueMessage {
  if (value === null) return fieldMessage('notNull')
  const names = [...new Set(flatMembers(shape).flatMap(typeNames))]
  if (names.length === 0) return fieldMessage('unknownField')
  const wanted = names.length > 1 ? names.filter((name) => name !== 'null') : names
  return wanted.join() === 'file' ? fieldMessage('file') : fieldMessage('type', { type: wanted.join(' or ') })
}

/** For a union such as `int | 'all'`, where to name only one member would mislead. */
export function noMember(union: Shape, value: unknown): IssueMessage {
  const members = flatMembers(union)
  const domain = members.flatMap((member) => (member.kind === 'enum' ? member.values : []))
  const types = members.filter(({ kind }) => kind !== 'enum' && kind !== 'null').flatMap(typeNames)
  if (types.length === 0 && members.some((member) => hasType(member, value)))
    return fieldMessage('oneOf', { domain })
  if (value === null || domain.length === 0 || types.length === 0) return wrongType(union, value)
  return fieldMessage('typeOrOneOf', { type: [...new Set(types)].join(' or '), domain })
}

const longestReason = 500

/** In the words of a schema library, which may quote the value at any length. */
export function messageWithReason(words: string): IssueMessage {
  const reason = words.length > longestReason ? `${words.slice(0, longestReason).toWellFormed()}…` : words
  return fieldMessage(/^(?:must|should|is) /.test(reason) ? 'schema' : 'externalSchema', { reason })
}

export function hasType(shape: Shape, value: unknown): boolean {
  if (shape.kind === 'array') return Array.isArray(value)
  if (shape.kind === 'integer') return Number.isInteger(value)
  if (shape.kind === 'number') return Number.isFinite(value)
  const type = jsonTypeOf(value)
  return shape.kind === type || jsonTypes(shape).includes(type)
}

const isBigint = new RegExp(bigintPattern)

/** A leap second is no `Date`, and a time whose year in UTC has other than four digits could not be sent back. */
function fitsDate(text: string): boolean {
  const year = new Date(text).getUTCFullYear()
  return year >= 0 && year <= 9999
}

export function isWellFormed(shape: Shape, text: string): boolean {
  if (shape.kind === 'bigint') return isBigint.test(text)
  if (shape.kind !== 'date') return formats.byte!(text)
  return shape.day ? formats.date!(text) : formats['date-time']!(text) && fitsDate(text)
}

/** Adds the cause, where the text is a date-time but for one of the two usual slips. */
function withDateCause(message: IssueMessage, text: string): IssueMessage {
  const isDateTime = formats['date-time']!
  const cause =
    text.includes(' ') && isDateTime(text.replace(' ', '+'))
      ? 'unescapedPlus'
      : isDateTime(`${text}Z`) && 'missingOffset'
  return cause ? (field) => formatMessage(cause, { message: message(field) }) : message
}

function formProblem(shape: Shape, value: unknown): IssueMessage | undefined {
  const text = value as string
  switch (shape.kind) {
    case 'enum':
      return shape.values.includes(text) ? undefined : fieldMessage('oneOf', { domain: shape.values })
    case 'date':
      if (isWellFormed(shape, text)) return undefined
      if (shape.day) return fieldMessage('format', { format: 'date' })
      return withDateCause(fieldMessage('format', { format: 'date-time' }), text)
    case 'bigint':
      return isWellFormed(shape, text) ? undefined : fieldMessage('format', { format: 'decimal integer' })
    case 'bytes':
      return isWellFormed(shape, text) ? undefined : fieldMessage('format', { format: 'base64 text' })
    case 'tuple': {
      const { length } = value as unknown[]
      if (length < shape.required) return fieldMessage('minItems', { min: shape.required })
      return shape.rest || length <= shape.items.length
        ? undefined
        : fieldMessage('maxItems', { max: shape.items.length })
    }
    default:
      return undefined
  }
}

/** What is wrong with a value itself, leaving aside what it contains. The shape is no union. */
export function ownIssues(shape: Shape, value: unknown): IssueMessage[] {
  if (!hasType(shape, value)) return [wrongType(shape, value)]
  const malformed = formProblem(shape, value)
  if (malformed) return [malformed]
  const problems = brokenRules(shape, shape.kind === 'bigint' ? BigInt(value as string) : value)
  const isUnsafe = shape.kind === 'integer' && !Number.isSafeInteger(value)
  return problems.length === 0 && isUnsafe ? [fieldMessage('safeInteger')] : problems
}

export function brokenRules({ rules = [] }: Shape, value: unknown): IssueMessage[] {
  const problems: IssueMessage[] = []
  for (const rule of rules) {
    if (!appliesTo(rule, value) || rule.test(value)) continue
    const isDateTime = rule.keywords.format === 'date-time'
    problems.push(isDateTime ? withDateCause(rule.message, value as string) : rule.message)
  }
  return problems
}
