import { badArgument } from '../rules/bad-argument.js'
import { isPlainObject } from '../rules/is-plain-object.js'
import type { AnyValidator, ValidatorOptions } from './validator.js'

/** What an option's value must be, in words and as a test. */
export type OptionKind = readonly [expected: string, accepts: (value: unknown) => boolean]

export const TEXT: OptionKind = ['a string', (value) => typeof value === 'string']
export const FLAG: OptionKind = ['true or false', (value) => typeof value === 'boolean']
export const NUMBER: OptionKind = ['a finite number', Number.isFinite]
export const COUNT: OptionKind = [
  'an integer of 0 or more',
  (value) => Number.isSafeInteger(value) && Number(value) >= 0,
]

export const COMMON_OPTIONS: Record<keyof ValidatorOptions, OptionKind> = {
  message: TEXT,
  label: TEXT,
  code: ['an integer', Number.isSafeInteger],
  allowEmpty: ['true, false or a list', (value) => typeof value === 'boolean' || Array.isArray(value)],
  cancelOnFail: FLAG,
}

/** Checks the options that have a kind, and each entry of those that are maps by field. */
export function checkOptions(owner: string, options: object, kinds: Record<string, OptionKind>): void {
  for (const [name, [expected, accepts]] of Object.entries(kinds)) {
    const option: unknown = Reflect.get(options, name)
    const entries = isPlainObject(option) ? Object.entries(option) : [['', option] as const]
    for (const [field, value] of entries) {
      if (value === undefined || accepts(value)) continue
      throw badArgument(`${owner}: option ${name}${field && `.${field}`}`, expected, value)
    }
  }
}

export function forField(option: unknown, field: string): unknown {
  if (!isPlainObject(option)) return option
  return Object.hasOwn(option, field) ? option[field] : undefined
}

/** The values that `allowEmpty` exempts from a validator. */
export function skippedValues(validator: AnyValidator, field: string): readonly unknown[] {
  const allowEmpty = forField(validator.getOption?.('allowEmpty'), field)
  if (Array.isArray(allowEmpty)) return allowEmpty
  return allowEmpty === true ? [undefined, null, ''] : []
}
