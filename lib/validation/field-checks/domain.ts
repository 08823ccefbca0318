import { isJsonScalar, oneOf, type JsonScalar } from '../../rules/one-of.js'
import { readNumber } from '../../rules/read-number.js'
import type { Rule } from '../../rules/rule.js'
import { FLAG, type OptionKind } from '../options.js'
import type { PerField, ValidatorOptions } from '../validator.js'
import type { FieldIssue } from './field-check.js'

export type DomainValue = JsonScalar | bigint

/** The options of `InclusionIn` and `ExclusionIn`. Messages may hold `:domain`. */
export interface DomainOptions extends ValidatorOptions {
  domain: PerField<readonly DomainValue[]>
  /** A number of the domain is not matched by its decimal text. */
  strict?: PerField<boolean>
}

export const isScalar = (value: unknown): value is DomainValue =>
  typeof value === 'bigint' || isJsonScalar(value)

const DOMAIN: OptionKind = [
  'a list of strings, numbers, booleans or null',
  (value) => Array.isArray(value) && [...value].every(isScalar),
]
export const DOMAIN_OPTIONS = { domain: DOMAIN, strict: FLAG }

const isNumber = (value: unknown) => typeof value === 'number' || typeof value === 'bigint'

/** Makes `1` and `1n` one key of a set. */
const keyOf = (value: unknown) => (Number.isInteger(value) ? BigInt(value as number) : value)

export function membership(domain: readonly DomainValue[], strict: boolean): (value: unknown) => boolean {
  const members = new Set(domain.map(keyOf))
  return (value) => members.has(keyOf(value)) || (!strict && members.has(keyOf(readNumber(value))))
}

/** The domain as an `enum`, where one can list all that matches. */
export function domainRules(domain: readonly DomainValue[], strict: boolean, issue: FieldIssue): Rule[] {
  if (domain.length === 0 || !domain.every(isJsonScalar)) return []
  const rule = { ...oneOf(domain), test: membership(domain, strict), ...issue }
  if (!domain.some(isNumber)) return [rule]
  // A number has endless spellings as text, so the list can only speak of values that are numbers.
  return domain.every(isNumber) ? [{ ...rule, target: 'number' }] : strict ? [rule] : []
}
