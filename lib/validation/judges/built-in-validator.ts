import { AbstractValidator } from '../abstract-validator.js'
import { describe, type Traits } from '../describe-validator.js'
import { Message } from '../message.js'
import { forField } from '../options.js'
import type { Validation } from '../validation.js'
import { checkField, type ValidatorOptions } from '../validator.js'
import { compileJudges, type Definition, type Judges } from './compile-judges.js'
import type { Judge } from './judge.js'

/** Runs a `Definition`. Options are checked and compiled when they are given, not for each value. */
export abstract class BuiltInValidator<Options extends ValidatorOptions> extends AbstractValidator<Options> {
  readonly #definition: Definition<Options>
  readonly #judges = new WeakMap<object, Judges>()

  constructor(definition: Definition<Options>, options: Options) {
    const judges = compileJudges(definition, options)
    super(...([options] as ConstructorParameters<typeof AbstractValidator<Options>>))
    this.type = definition.name
    this.#definition = definition
    this.#judges.set(this.getOptions(), judges)
  }

  async validate(validation: Validation, field: string): Promise<boolean> {
    const verdict = await this.#judgeOf(field).judge(validation.getValue(field), validation, field)
    if (typeof verdict === 'boolean') return verdict
    for (const failure of verdict) {
      const options: ValidatorOptions = this.getOptions()
      const label = (forField(options.label, field) as string | undefined) ?? validation.getLabel(field)
      const code = forField(options.code, field) as number | undefined
      validation.appendMessage(new Message(failure.message(label), field, this.type, code))
    }
    return verdict.length === 0
  }

  [describe](field: string): Traits {
    const { judge: _, ...traits } = this.#judgeOf(field)
    // A subclass with a `validate` of its own may accept more.
    return this.validate === BuiltInValidator.prototype.validate
      ? traits
      : { judgesAbsence: traits.judgesAbsence }
  }

  [checkField](field: string): void {
    this.#judgeOf(field)
  }

  protected override checkOptions(options: Options): void {
    this.#judges.set(options, compileJudges(this.#definition, options))
  }

  #judgeOf(field: string): Judge {
    return this.#judges.get(this.getOptions())!(field)
  }
}
