import { badArgument } from '../../rules/bad-argument.js'
import { BuiltInValidator } from '../field-checks/built-in-validator.js'
import type { ValidatorDefinition } from '../field-checks/compile-field-checks.js'
import { fieldIssue, required } from '../field-checks/field-check.js'
import { findRun } from '../run.js'
import { runValidators, toEntries } from '../run-validators.js'
import { subjectOf } from '../run-values.js'
import type { Validation } from '../validation.js'
import type { AnyValidator, PerField, ValidatorOptions } from '../validator.js'

type CallbackResult = boolean | AnyValidator | void

/** The options of `Callback`. */
export interface CallbackOptions<Data = any> extends ValidatorOptions {
  /**
   * Gets the entity, or else the filtered data. False fails, true or nothing passes, and a validator
   * checks the field in its place.
   */
  callback: PerField<
    (data: Data, field: string, validation: Validation) => CallbackResult | Promise<CallbackResult>
  >
}

const definition: ValidatorDefinition<CallbackOptions> = {
  name: 'Callback',
  options: { callback: ['a function', (value) => typeof value === 'function'] },
  compile(options) {
    const callback = required('callback', options.callback)
    return {
      checksAbsence: true,
      async check(_value, validation, field) {
        const run = findRun((each) => each.validation === validation)
        const result = await callback(
          run ? subjectOf(run) : (validation.getEntity() ?? {}),
          field,
          validation,
        )
        if (result === true || result === undefined) return []
        if (result === false) return [fieldIssue('invalid', options.message)]
        if (typeof result?.validate === 'function') return runValidators(validation, toEntries(field, result))
        throw badArgument(`Callback for ${field}: the result`, 'true, false or a validator', result)
      },
    }
  },
}

/**
 * Asks a function, which sees all of the data and may be async.
 *
 * @example
 * validation.add('reason', new Callback({ callback: (order) => order.amount < 10 || new PresenceOf() }))
 */
export class Callback<Data = any> extends BuiltInValidator<CallbackOptions<Data>> {
  constructor(options: CallbackOptions<Data>) {
    super(definition, options)
  }
}
