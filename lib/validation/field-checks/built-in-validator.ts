import { AbstractValidator } from '../abstract-validator.js'
import { describe, type Traits } from '../describe-validator.js'
import { forField } from '../options.js'
import type { Validation } from '../validation.js'
import { checkField, type ValidatorOptions } from '../validator.js'
import { wordedMessage } from '../worded-message.js'
import { compileFieldChecks, type ValidatorDefinition, type CheckByField } from './compile-field-checks.js'
import type { FieldCheck } from './field-check.js'

/** Runs a `ValidatorDefinition`. Options are checked and compiled when they are given, not for each value. */
export abstract class BuiltInValidator<Options extends ValidatorOptions> extends AbstractValidator<Options> {
  readonly #definition: ValidatorDefinition<Options>
  readonly #checks = new WeakMap<object, CheckByField>()

  constructor(definition: ValidatorDefinition<Options>, options: Options) {
    const checks = compileFieldChecks(definition, options)
    super(...([options] as ConstructorParameters<typeof AbstractValidator<Options>>))
    this.type = definition.name
    this.#definition = definition
    this.#checks.set(this.getOptions(), checks)
  }

  async validate(validation: Validation, field: string): Promise<boolean> {
    const result = await this.#checkOf(field).check(validation.getValue(field), validation, field)
    if (typeof result === 'boolean') return result
    for (const issue of result) {
      const options: ValidatorOptions = this.getOptions()
      const label = (forField(options.label, field) as string | undefined) ?? validation.getLabel(field)
      const code = forField(options.code, field) as number | undefined
      validation.appendMessage(wordedMessage({ message: issue.message, label }, field, this.type, code))
    }
    return result.length === 0
  }

  [describe](field: string): Traits {
    const { check: _, ...traits } = this.#checkOf(field)
    // A subclass with a `validate` of its own may accept more.
    return this.validate === BuiltInValidator.prototype.validate
      ? traits
      : { checksAbsence: traits.checksAbsence }
  }

  [checkField](field: string): void {
    this.#checkOf(field)
  }

  protected override checkOptions(options: Options): void {
    this.#checks.set(options, compileFieldChecks(this.#definition, options))
  }

  #checkOf(field: string): FieldCheck {
    return this.#checks.get(this.getOptions())!(field)
  }
}
