import { checksEachItem } from '../../schema/build/publish-validators.js'
import type { Field } from '../../schema/shape/shape.js'
import { describeValidator } from '../../validation/describe-validator.js'
import type { Messages } from '../../validation/messages.js'
import { Validation } from '../../validation/validation.js'
import type { AnyValidator } from '../../validation/validator.js'

/** Judges one item of a list as if it were the field's value. */
class ItemValidation extends Validation {
  readonly #labels = new WeakMap<object, string>()

  constructor(
    readonly field: string,
    validators: AnyValidator[],
  ) {
    super(validators.map((validator) => [field, validator]))
  }

  validateItem(parent: object, item: unknown, label: string): Promise<Messages> {
    const data = { ...parent, [this.field]: item }
    this.#labels.set(data, label)
    return this.validate(data)
  }

  /** A label that is set here belongs to this run alone. */
  protected override beforeValidation(data: object): void {
    this.setLabels({ [this.field]: this.#labels.get(data)! })
  }
}

/** A field's validators, by what they are run on. There is no entry where none is due. */
interface FieldValidations {
  ofValue?: Validation
  /** Of undefined and null. */
  ofAbsence?: Validation
  ofList?: Validation
  ofItem?: ItemValidation
}

const known = new WeakMap<Field, FieldValidations>()

function build({ name, validators = [] }: Field): FieldValidations {
  const of = (due: AnyValidator[]): Validation | undefined =>
    due.length > 0 ? new Validation().rules(name, due) : undefined
  const perItem = validators.filter((validator) => checksEachItem(validator, name))
  return {
    ofValue: of(validators),
    ofAbsence: of(validators.filter((validator) => describeValidator(validator, name).checksAbsence)),
    ofList: of(validators.filter((validator) => !perItem.includes(validator))),
    ofItem: perItem.length > 0 ? new ItemValidation(name, perItem) : undefined,
  }
}

/** They are built once, since one `Validation` serves concurrent requests. */
export function fieldValidations(field: Field): FieldValidations {
  if (!known.has(field)) known.set(field, build(field))
  return known.get(field)!
}
