import { fieldMessage } from '../../rules/default-messages.js'
import { formats } from '../../rules/formats.js'
import { rulesBrokenBy } from '../../rules/rule-cost.js'
import type { Literal, Shape, SimpleShape, TupleShape } from '../../schema/shape/shape.js'
import { flatMembers, jsonTypeOf, jsonTypes } from '../../schema/shape/union.js'
import { appliesTo } from '../../schema/typebox/rule-keywords.js'
import { bigintPattern } from '../../schema/typebox/to-typebox.js'
import { withDateTimeAdvice } from './date-time-advice.js'
import { type IssueMessage, shortened } from './issues.js'

/**
 * What is wrong with a value itself, leaving aside its fields and items. The shape is no union. A wrong type or a
 * wrong form is the only issue, since the rules would only repeat it.
 */
export function ownIssues(shape: Shape, value: unknown): IssueMessage[] {
  if (!hasType(shape, value)) return [wrongTypeMessage(shape, value)]
  const wrongForm = formIssue(shape, value)
  if (wrongForm) return [wrongForm]

  const issues = brokenRules(shape, shape.kind === 'bigint' ? BigInt(value as string) : value)
  if (issues.length > 0) return issues
  const isUnsafeInteger = shape.kind === 'integer' && !Number.isSafeInteger(value)
  if (isUnsafeInteger) return [fieldMessage('safeInteger')]
  return issues
}

/** Whether a value has the JSON type of a shape. For a `Date`, any string has. */
export function hasType(shape: Shape, value: unknown): boolean {
  if (shape.kind === 'array') return Array.isArray(value)
  if (shape.kind === 'integer') return Number.isInteger(value)
  if (shape.kind === 'number') return Number.isFinite(value)
  const type = jsonTypeOf(value)
  // For most values this is enough, and needs no list of types.
  if (shape.kind === type) return true
  return jsonTypes(shape).includes(type)
}

/** The message of each rule of a shape that a value does not pass. */
export function brokenRules({ rules = [] }: Shape, value: unknown): IssueMessage[] {
  const issues: IssueMessage[] = []
  const applying = rules.filter((rule) => appliesTo(rule, value))
  for (const rule of rulesBrokenBy(applying, value)) {
    if (rule.keywords.format === 'date-time') issues.push(withDateTimeAdvice(rule.message, value as string))
    else issues.push(rule.message)
  }
  return issues
}

/** Such as `age must be of type integer`. */
export function wrongTypeMessage(shape: Shape, value: unknown): IssueMessage {
  if (value === null) return fieldMessage('notNull')
  const names = [...new Set(flatMembers(shape).flatMap(typeNames))]
  // The type `never` has no value at all.
  if (names.length === 0) return fieldMessage('unknownField')
  const wanted = names.length > 1 ? names.filter((name) => name !== 'null') : names
  if (wanted.join() === 'file') return fieldMessage('file')
  return fieldMessage('type', { type: wanted.join(' or ') })
}

/**
 * For a value that suits no member of a union.
 * With `int | 'all'`, naming only the type or only the literal would mislead.
 */
export function noMemberMessage(union: Shape, value: unknown): IssueMessage {
  const members = flatMembers(union)
  const literals = [...new Set(members.flatMap((member) => (member.kind === 'enum' ? member.values : [])))]
  const types = members.filter(({ kind }) => kind !== 'enum' && kind !== 'null').flatMap(typeNames)
  if (types.length === 0) {
    const isOfLiteralsType = members.some((member) => hasType(member, value))
    if (isOfLiteralsType) return fieldMessage('oneOf', { domain: literals })
    return wrongTypeMessage(union, value)
  }
  if (value === null || literals.length === 0) return wrongTypeMessage(union, value)
  return fieldMessage('typeOrOneOf', { type: [...new Set(types)].join(' or '), domain: literals })
}

/** What a message calls the types of a shape, which is no union. */
function typeNames(shape: Shape): string[] {
  if (shape.kind === 'integer') return ['integer']
  if (shape.kind === 'enum' && shape.values.every(Number.isInteger)) return ['integer']
  return jsonTypes(shape)
}

/** A library's words may quote the value, at any length. */
const longestReason = 500

/** An issue in the words of a schema library or a refinement: `age must be even`, or `age is not valid: Too small`. */
export function messageWithReason(words: string): IssueMessage {
  const reason = shortened(words, longestReason)
  const continuesSentence = /^(?:must|should|is) /.test(reason)
  return fieldMessage(continuesSentence ? 'schema' : 'externalSchema', { reason })
}

/**
 * What is wrong with a value that has the right JSON type, before any rule: a string that is
 * no date, or a tuple too short.
 */
function formIssue(shape: Shape, value: unknown): IssueMessage | undefined {
  switch (shape.kind) {
    case 'enum':
      if (shape.values.includes(value as Literal)) return undefined
      return fieldMessage('oneOf', { domain: shape.values })
    case 'date':
    case 'bigint':
    case 'bytes':
      if (isWellFormed(shape, value as string)) return undefined
      return malformedTextMessage(shape, value as string)
    case 'tuple':
      return tupleLengthIssue(shape, value as unknown[])
    default:
      return undefined
  }
}

function malformedTextMessage({ kind, day }: SimpleShape, text: string): IssueMessage {
  if (kind === 'bigint') return fieldMessage('format', { format: 'decimal integer' })
  if (kind === 'bytes') return fieldMessage('format', { format: 'base64 text' })
  if (day) return fieldMessage('format', { format: 'date' })
  return withDateTimeAdvice(fieldMessage('format', { format: 'date-time' }), text)
}

function tupleLengthIssue(
  { items, required, rest }: TupleShape,
  { length }: unknown[],
): IssueMessage | undefined {
  if (length < required) return fieldMessage('minItems', { min: required })
  if (length > items.length && !rest) return fieldMessage('maxItems', { max: items.length })
  return undefined
}

const bigintText = new RegExp(bigintPattern)

/** Whether text spells a value of a shape, which is a `date`, a `bigint` or `bytes`. */
export function isWellFormed(shape: Shape, text: string): boolean {
  if (shape.kind === 'bigint') return bigintText.test(text)
  if (shape.kind !== 'date') return formats.byte!(text)
  if (shape.day) return formats.date!(text)
  return formats['date-time']!(text) && fitsInDate(text)
}

/** A leap second is no `Date`, and a time whose year in UTC has other than four digits could not be sent back. */
function fitsInDate(text: string): boolean {
  const year = new Date(text).getUTCFullYear()
  return year >= 0 && year <= 9999
}
