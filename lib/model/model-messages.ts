import { defaultMessages, formatMessage, type MessageKey } from '../validation/default-messages.js'

const modelMessages = {
  uniqueness: ':field must be unique',
  combinedUniqueness: 'The combination of :field must be unique',
  duplicate: 'A record with these values already exists',
  alreadyExists: 'The record cannot be created, because it already exists',
  updateMissing: 'The record cannot be updated, because it does not exist',
  deleteMissing: 'The record cannot be deleted, because it does not exist',
  foreignKey: ':field must refer to an existing record',
  stillReferenced: 'Other records still refer to this record',
  conflict: 'The record conflicts with other records',
  invalidRecord: 'The record is not valid',
  operationCancelled: 'The operation was cancelled',
  generated: ':field is set by the database',
  json: ':field must be a JSON value',
  unstorableText: ':field contains a character that cannot be stored',
  maxBytes: ':field must be at most :max bytes',
  decimal: ':field must be a decimal number',
  decimalDigits:
    ':field must be a decimal number with at most :whole digits before the point and :fraction after it',
  unsignedDecimalDigits:
    ':field must be an unsigned decimal number with at most :whole digits before the point and :fraction after it',
}

// They join the shared table, so that Validation.setDefaultMessages translates them too.
Object.assign(defaultMessages, { ...modelMessages, ...defaultMessages })

export type ModelMessageKey = MessageKey | keyof typeof modelMessages

export function modelMessage(key: ModelMessageKey, values: Record<string, unknown> = {}): string {
  return formatMessage(key as MessageKey, values)
}
