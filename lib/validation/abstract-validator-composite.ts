import { ValidationException } from '../rules/exception.js'
import { AbstractValidator } from './abstract-validator.js'
import { describe, describeValidator, type Traits } from './describe-validator.js'
import { Messages } from './messages.js'
import { forField } from './options.js'
import { findRun, runs } from './run.js'
import { runValidators, toEntries } from './run-validators.js'
import type { Validation } from './validation.js'
import type { ValidatorInterface, ValidatorOptions } from './validator.js'

/**
 * The base of a validator made of others, which run as a chain of their own. Its `message` option
 * replaces all of their messages.
 *
 * @example
 * class Username extends AbstractValidatorComposite {
 *   protected override validators = [new Alnum(), new StringLength({ min: 3, max: 20 })]
 * }
 */
export abstract class AbstractValidatorComposite<
  Options extends ValidatorOptions = ValidatorOptions,
> extends AbstractValidator<Options> {
  protected validators: ValidatorInterface[] = []

  getValidators(): ValidatorInterface[] {
    return [...this.validators]
  }

  async validate(validation: Validation, field: string): Promise<boolean> {
    const entries = this.getValidators().flatMap((validator) => toEntries(field, validator))
    if (entries.length === 0) throw new ValidationException(`${this.constructor.name} has no validators`)
    const run = findRun((each) => each.validation === validation)
    const wording = forField(this.getOption('message'), field)
    if (!run || wording === undefined) return runValidators(validation, entries)
    // The parts write to messages of their own, which the composite's one message then stands for.
    const passed = await runs.run({ ...run, messages: new Messages(), parent: findRun() }, () =>
      runValidators(validation, entries),
    )
    if (!passed) validation.appendMessage(this.messageFactory(validation, field))
    return passed
  }

  [describe](field: string): Traits {
    const parts = this.getValidators().map((validator) => describeValidator(validator, field))
    // A subclass with a `validate` of its own may not ask for all of its parts.
    const needsAll = this.validate === AbstractValidatorComposite.prototype.validate
    return {
      rules: needsAll ? parts.flatMap((part) => part.rules) : [],
      checksAbsence: parts.some((part) => part.checksAbsence),
    }
  }
}
