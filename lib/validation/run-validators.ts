import { isDeepStrictEqual } from 'node:util'
import { badArgument } from '../rules/bad-argument.js'
import { fieldMessage } from '../rules/default-messages.js'
import { AbstractCombinedFieldsValidator } from './abstract-combined-fields-validator.js'
import type { Message } from './message.js'
import { forField, skippedValues } from './options.js'
import { findRun } from './run.js'
import type { Validation } from './validation.js'
import { checkField, type AnyValidator, type ValidatorEntry } from './validator.js'
import { ValidatorBase } from './validator-base.js'
import { wordedMessage } from './worded-message.js'

export function toFields(field: string | readonly string[]): string[] {
  const fields = [field].flat()
  if (fields.length > 0 && fields.every((each) => typeof each === 'string' && each !== '')) return fields
  throw badArgument('A field', 'a name or a list of names', field)
}

export function toEntries(field: string | readonly string[], validator: AnyValidator): ValidatorEntry[] {
  const fields = toFields(field)
  if (typeof validator?.validate !== 'function') {
    throw badArgument(`The validator of ${fields.join(', ')}`, 'an object with a validate method', validator)
  }
  if (validator instanceof AbstractCombinedFieldsValidator) return [[fields, validator]]
  for (const each of fields) (validator as { [checkField]?(field: string): void })[checkField]?.(each)
  return fields.map((each) => [each, validator])
}

function isSkipped(validation: Validation, validator: AnyValidator, field: string): boolean {
  return skippedValues(validator, field).some((empty) => {
    const value = validation.getValue(field)
    return value === empty || isDeepStrictEqual(value, empty)
  })
}

function defaultMessage(validation: Validation, validator: AnyValidator, fields: string[]): Message {
  if (validator instanceof ValidatorBase) return validator['messageFactory'](validation, fields)
  return wordedMessage(
    { message: fieldMessage('invalid'), label: validation.getLabel(fields[0]!) },
    fields[0],
  )
}

/** Runs a chain in order, and tells whether all of it passed. A validator that fails always leaves a message. */
export async function runValidators(
  validation: Validation,
  entries: readonly ValidatorEntry[],
): Promise<boolean> {
  const messages = findRun((run) => run.validation === validation)?.messages ?? validation.getMessages()
  const before = messages.length
  const cancelled = new Set<string>()

  for (const [field, validator] of entries) {
    const fields = [field].flat()
    if (fields.some((each) => cancelled.has(each))) continue
    if (fields.every((each) => isSkipped(validation, validator, each))) continue

    const count = messages.length
    const passed = await validator.validate(validation, field as string & string[])
    if (messages.length === count) {
      if (passed === true) continue
      // A validator that forgets its `return` gives undefined, which must count neither as passed nor as failed.
      if (passed !== false) throw badArgument(`The result of validating ${field}`, 'true or false', passed)
      validation.appendMessage(defaultMessage(validation, validator, fields))
    }
    const cancelOnFail = validator.getOption?.('cancelOnFail')
    for (const each of fields) if (forField(cancelOnFail, each)) cancelled.add(each)
  }
  return messages.length === before
}
