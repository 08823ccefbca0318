import { InvalidAttribute } from '../diagnostics/errors.js'
import * as rules from '../rules/built-in.js'
import { ValidationException } from '../rules/exception.js'
import type { Rule } from '../rules/rule.js'
import {
  defineAttribute,
  expectArgument,
  expectOptions,
  expectParentheses,
  type FieldAttribute,
} from './define-attribute.js'

/** What every rule attribute takes. */
export interface RuleOptions {
  /** Replaces the whole message. `:field` stands for the field's path. */
  message?: string
}

/** The inclusive bounds of `@StringLength` and `@Count`. */
export interface BoundsOptions extends RuleOptions {
  min?: number
  max?: number
}

/** What `@Email` takes. */
export interface EmailRuleOptions extends RuleOptions {
  /** Also accepts letters beyond ASCII, as in `info@bücher.example`. */
  allowUTF8?: boolean
}

function ruleAttribute(
  name: string,
  options: RuleOptions,
  make: (message?: string) => Rule | Rule[],
): FieldAttribute {
  expectOptions(name, options, ['message'])
  try {
    const made = [make(options.message)].flat().map((rule) => ({ ...rule, name: `@${name}` }))
    return defineAttribute(name, ['field'], 'rule', ...made)
  } catch (error) {
    if (!(error instanceof ValidationException)) throw error
    throw new InvalidAttribute(`@${name}`, `has a bad argument: ${error.message}.`)
  }
}

type BoundRuleFactory = (limit: number, message?: string) => Rule

function boundsAttribute(
  name: string,
  options: BoundsOptions,
  lower: BoundRuleFactory,
  upper: BoundRuleFactory,
): FieldAttribute {
  expectOptions(name, options, ['min', 'max', 'message'])
  const { min, max, ...rest } = options
  expectArgument(name, min !== undefined || max !== undefined, 'a min or a max', options)
  expectArgument(name, !(min! > max!), 'a min that is not above its max', options)
  return ruleAttribute(name, rest, (message) => [
    ...(min === undefined ? [] : [lower(min, message)]),
    ...(max === undefined ? [] : [upper(max, message)]),
  ])
}

/**
 * The text must hold more than white space.
 *
 * @example
 * class Note { @NotBlank() title!: string }
 */
export function NotBlank(options: RuleOptions = {}): FieldAttribute {
  expectParentheses('NotBlank', arguments, 1)
  return ruleAttribute('NotBlank', options, rules.notBlank)
}

/**
 * Bounds the length of a text, in code points.
 *
 * @example
 * class Note { @StringLength({ min: 1, max: 255 }) title!: string }
 */
export function StringLength(options: BoundsOptions): FieldAttribute {
  return boundsAttribute('StringLength', options, rules.minLength, rules.maxLength)
}

/**
 * Bounds the number of items in an array.
 *
 * @example
 * class Note { @Count({ max: 5 }) tags!: string[] }
 */
export function Count(options: BoundsOptions): FieldAttribute {
  return boundsAttribute('Count', options, rules.minItems, rules.maxItems)
}

/**
 * The smallest allowed number.
 *
 * @example
 * class Item { @Min(1) quantity!: int }
 */
export function Min(minimum: number, options: RuleOptions = {}): FieldAttribute {
  return ruleAttribute('Min', options, (message) => rules.minimum(minimum, message))
}

/**
 * The largest allowed number.
 *
 * @example
 * class Item { @Max(1000) quantity!: int }
 */
export function Max(maximum: number, options: RuleOptions = {}): FieldAttribute {
  return ruleAttribute('Max', options, (message) => rules.maximum(maximum, message))
}

/**
 * The text must be an email address.
 *
 * @example
 * class SignUp { @Email() email!: string }
 */
export function Email(options: EmailRuleOptions = {}): FieldAttribute {
  expectParentheses('Email', arguments, 1)
  expectOptions('Email', options, ['allowUTF8', 'message'])
  const { allowUTF8 = false, ...rest } = options
  expectArgument('Email', typeof allowUTF8 === 'boolean', 'true or false for allowUTF8', allowUTF8)
  return ruleAttribute('Email', rest, (message) => rules.email(message, allowUTF8))
}

/**
 * The text must be a URL with a scheme and a host.
 *
 * @example
 * class Profile { @Url() website?: string }
 */
export function Url(options: RuleOptions = {}): FieldAttribute {
  expectParentheses('Url', arguments, 1)
  return ruleAttribute('Url', options, rules.url)
}

type EnumValue = string | number | boolean

/**
 * The value must be one of a list, or of a TypeScript enum.
 *
 * @example
 * class Profile { @Enum(['active', 'inactive']) status: string = 'active' }
 */
export function Enum(
  values: readonly EnumValue[] | Readonly<Record<string, string | number>>,
  options: RuleOptions = {},
): FieldAttribute {
  return ruleAttribute('Enum', options, (message) => rules.oneOf(choicesOf(values), message))
}

function choicesOf(values: object): EnumValue[] {
  if (Array.isArray(values) || typeof values !== 'object' || values === null) return values as EnumValue[]
  // A numeric enum also maps each number back to its name.
  const members = values as Record<string, EnumValue>
  return Object.entries(members).flatMap(([key, value]) =>
    members[String(value)] === Number(key) ? [] : [value],
  )
}

/**
 * The text must have a JSON Schema format, such as `date`, `date-time` or `uuid`.
 *
 * @example
 * class Profile { @Format('date') birthDate?: string }
 */
export function Format(name: string, options: RuleOptions = {}): FieldAttribute {
  return ruleAttribute('Format', options, (message) => rules.format(name, message))
}

/**
 * The text must match a regular expression, or a PCRE string with delimiters.
 *
 * @example
 * class Address { @Pattern(/^\d{5}$/) zip!: string }
 */
export function Pattern(regex: RegExp | string, options: RuleOptions = {}): FieldAttribute {
  return ruleAttribute('Pattern', options, (message) => rules.pattern(regex, message))
}
