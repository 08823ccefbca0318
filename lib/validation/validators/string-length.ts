import { ValidationException } from '../../rules/exception.js'
import { BuiltInValidator } from '../field-checks/built-in-validator.js'
import type { ValidatorDefinition } from '../field-checks/compile-field-checks.js'
import { lengthCheck } from '../field-checks/length-check.js'
import { COUNT, FLAG, TEXT } from '../options.js'
import type { PerField, ValidatorOptions } from '../validator.js'
import { StringLengthMax, StringLengthMin } from './string-length-bounds.js'

interface LengthOptions extends ValidatorOptions {
  min?: PerField<number>
  max?: PerField<number>
  /** Whether the bounds themselves pass; true by default. */
  included?: PerField<boolean>
  includedMinimum?: PerField<boolean>
  includedMaximum?: PerField<boolean>
  messageMinimum?: PerField<string>
  messageMaximum?: PerField<string>
}

/** The options of `StringLength`, with at least one bound. Messages may hold `:min` and `:max`. */
export type StringLengthOptions = LengthOptions & ({ min: PerField<number> } | { max: PerField<number> })

const definition: ValidatorDefinition<LengthOptions> = {
  name: 'StringLength',
  options: {
    min: COUNT,
    max: COUNT,
    included: FLAG,
    includedMinimum: FLAG,
    includedMaximum: FLAG,
    messageMinimum: TEXT,
    messageMaximum: TEXT,
  },
  compile({ min, max, included, message, ...options }) {
    if (min === undefined && max === undefined) throw new ValidationException('option min or max is required')
    return lengthCheck(
      { length: min, included: options.includedMinimum ?? included, message: options.messageMinimum },
      { length: max, included: options.includedMaximum ?? included, message: options.messageMaximum },
      message,
    )
  },
}

/**
 * Text whose length, in code points, is within bounds.
 *
 * @example
 * validation.add('name', new StringLength({ min: 2, max: 50 })).add('bio', new StringLength.Max({ max: 500 }))
 */
export class StringLength extends BuiltInValidator<LengthOptions> {
  static readonly Max = StringLengthMax
  static readonly Min = StringLengthMin

  constructor(options: StringLengthOptions) {
    super(definition, options)
  }
}
