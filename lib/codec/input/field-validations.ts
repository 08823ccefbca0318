import { checksEachItem } from '../../schema/build/publish-validators.js'
import type { Field } from '../../schema/shape/shape.js'
import { describeValidator } from '../../validation/describe-validator.js'
import type { Messages } from '../../validation/messages.js'
import { Validation } from '../../validation/validation.js'
import type { AnyValidator } from '../../validation/validator.js'

/** Validates one item of a list as if it were the field's value, so that `Email` on `string[]` checks each address. */
class ItemValidation extends Validation {
  /** What the messages call the item, such as `emails[2]`, by the data of each run. */
  readonly #labels = new WeakMap<object, string>()

  constructor(
    readonly field: string,
    validators: AnyValidator[],
  ) {
    super(validators.map((validator) => [field, validator]))
  }

  /**
   * `data` is a copy of the object with the list, whose other fields a validator may read.
   * One copy serves the items in turn, since an object with an index signature may be as large as the list.
   */
  validateItem(data: Record<string, unknown>, item: unknown, label: string): Promise<Messages> {
    data[this.field] = item
    this.#labels.set(data, label)
    return this.validate(data)
  }

  /** A label that is set in this hook holds for one run alone, so concurrent requests do not share it. */
  protected override beforeValidation(data: object): void {
    this.setLabels({ [this.field]: this.#labels.get(data)! })
  }
}

/** A field's validators, sorted by the value that they are run on. An entry is missing where none would run. */
export interface FieldValidations {
  /** For a value that is there and is no array. */
  ofValue?: Validation
  /** For undefined and null, which only a validator such as `PresenceOf` is asked about. */
  ofAbsence?: Validation
  /** For an array as a whole. */
  ofList?: Validation
  /** For each item of an array. */
  ofItem?: ItemValidation
}

const validationsByField = new WeakMap<Field, FieldValidations>()

/** They are built once for each field, since one `Validation` can serve concurrent requests. */
export function fieldValidations(field: Field): FieldValidations {
  if (!validationsByField.has(field)) validationsByField.set(field, buildValidations(field))
  return validationsByField.get(field)!
}

function buildValidations({ name, validators = [] }: Field): FieldValidations {
  const forAbsence = validators.filter((validator) => describeValidator(validator, name).checksAbsence)
  const forItems = validators.filter((validator) => checksEachItem(validator, name))
  const forList = validators.filter((validator) => !forItems.includes(validator))
  return {
    ofValue: validationOf(name, validators),
    ofAbsence: validationOf(name, forAbsence),
    ofList: validationOf(name, forList),
    ofItem: forItems.length > 0 ? new ItemValidation(name, forItems) : undefined,
  }
}

function validationOf(field: string, validators: AnyValidator[]): Validation | undefined {
  if (validators.length === 0) return undefined
  return new Validation().rules(field, validators)
}
