import { badArgument } from '../../rules/bad-argument.js'
import { BuiltInValidator } from '../judges/built-in-validator.js'
import type { Definition } from '../judges/compile-judges.js'
import { failure, required } from '../judges/judge.js'
import { findRun } from '../run.js'
import { runValidators, toEntries } from '../run-validators.js'
import { subjectOf } from '../run-values.js'
import type { Validation } from '../validation.js'
import type { AnyValidator, PerField, ValidatorOptions } from '../validator.js'

type Outcome = boolean | AnyValidator | void

/** The options of `Callback`. */
export interface CallbackOptions<Data = any> extends ValidatorOptions {
  /**
   * Gets the entity, or else the filtered data. False fails, true or nothing passes, and a validator
   * judges the field in its place.
   */
  callback: PerField<(data: Data, field: string, validation: Validation) => Outcome | Promise<Outcome>>
}

const definition: Definition<CallbackOptions> = {
  name: 'Callback',
  options: { callback: ['a function', (value) => typeof value === 'function'] },
  compile(options) {
    const callback = required('callback', options.callback)
    return {
      judgesAbsence: true,
      async judge(_value, validation, field) {
        const run = findRun((each) => each.validation === validation)
        const outcome = await callback(
          run ? subjectOf(run) : (validation.getEntity() ?? {}),
          field,
          validation,
        )
        if (outcome === true || outcome === undefined) return []
        if (outcome === false) return [failure('invalid', options.message)]
        if (typeof outcome?.validate === 'function')
          return runValidators(validation, toEntries(field, outcome))
        throw badArgument(`Callback for ${field}: the result`, 'true, false or a validator', outcome)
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
