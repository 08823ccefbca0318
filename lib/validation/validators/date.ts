import { types } from 'node:util'
import { defineRule } from '../../rules/define-rule.js'
import { formats } from '../../rules/formats.js'
import { compileDateFormat } from '../date/compile-date-format.js'
import { BuiltInValidator } from '../field-checks/built-in-validator.js'
import type { ValidatorDefinition } from '../field-checks/compile-field-checks.js'
import { TEXT } from '../options.js'
import type { PerField, ValidatorOptions } from '../validator.js'

/** The options of `Date`. Messages may hold `:format`. */
export interface DateOptions extends ValidatorOptions {
  /** In the letters of PHP's `date()`; `Y-m-d` by default. */
  format?: PerField<string>
}

const definition: ValidatorDefinition<DateOptions> = {
  name: 'Date',
  options: { format: TEXT },
  compile({ format = 'Y-m-d', message }) {
    const { pattern, test } = compileDateFormat(format)
    const rule = defineRule('date', {
      target: 'string',
      ...(format === 'Y-m-d'
        ? { keywords: { format: 'date' }, test: formats.date! }
        : { keywords: { pattern }, test, exact: false }),
      placeholders: { format },
      template: message,
    })
    const isDate = (value: unknown) =>
      typeof value === 'string' ? rule.test(value) : types.isDate(value) && !Number.isNaN(value.getTime())
    return { rules: [rule], check: (value) => (isDate(value) ? [] : [rule]) }
  },
}

/**
 * Text in a format that names a real date or time, or a valid `Date`. Also exported as `Date`.
 *
 * @example
 * validation.add('birthday', new DateValidator({ format: 'd-m-Y' }))
 */
export class DateValidator extends BuiltInValidator<DateOptions> {
  constructor(options: DateOptions = {}) {
    super(definition, options)
  }
}
