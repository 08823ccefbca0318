import { sharedByCopies } from '../copies/shared-by-copies.js'
import { requestMessages } from './request-messages.js'

const ownWording = {
  validationFailed: 'Validation failed',
  required: ':field is required',
  notNull: ':field must not be null',
  type: ':field must be of type :type',
  typeOrOneOf: ':field must be of type :type, or one of: :domain',
  unknownField: ':field is not allowed',
  safeInteger: ':field must be between -9007199254740991 and 9007199254740991',
  union: ':field does not match any of its allowed types',
  either: ':message, or :other',
  orOneOf: ':message, or one of: :domain',
  schema: ':field :reason',
  externalSchema: ':field is not valid: :reason',
  unescapedPlus: ':message: in a URL, write + as %2B',
  missingOffset: ':message: add Z or an offset, such as +02:00',
  missingTime: ':message: add a time and Z or an offset, as in :example',
  missingSeconds: ':message: add the seconds, as in :example',
  missingSecondsAndOffset: ':message: add the seconds and Z or an offset, as in :example',
  missingSeparator: ':message: put T before the time, as in :example',
  missingSeparatorAndOffset: ':message: put T before the time and add Z or an offset, as in :example',
  malformedOffset: ':message: write the offset with a colon and minutes, as in :example',
  dateTimeForm: ':message: write the day, T, the time with seconds, and Z or an offset, as in :example',
  listIndex: ':field must be a list, with indexes from 0 to :max',
  nestedKey: ':field must be a single value, with no brackets after it',
  missingIndex: ':field must have an index for each item',
  mixedBrackets: ':field must be sent either with brackets or without them',
  tooManyKeys: ':field must have at most :max keys',
  tooDeep: ':field must not be nested more than :max levels deep',
  moreErrors: 'There are more errors than these :max',

  notBlank: ':field must not be blank',
  minLength: ':field must be at least :min characters',
  maxLength: ':field must be at most :max characters',
  minimum: ':field must be at least :min',
  maximum: ':field must be at most :max',
  exclusiveMinimum: ':field must be greater than :min',
  exclusiveMaximum: ':field must be less than :max',
  multipleOf: ':field must be a multiple of :factor',
  flags: ':field must be a combination of the flags: :domain',
  minItems: ':field must have at least :min items',
  maxItems: ':field must have at most :max items',
  uniqueItems: ':field must not have duplicate items',
  email: ':field must be a valid email address',
  url: ':field must be a valid URL',
  format: ':field must be a valid :format',
  oneOf: ':field must be one of: :domain',
  pattern: ':field must match pattern :pattern',

  invalid: ':field is not valid',
  cancelled: 'Validation was cancelled',
  alnum: ':field must contain only letters and digits',
  alpha: ':field must contain only letters',
  between: ':field must be between :min and :max',
  exclusiveBetween: ':field must be greater than :min and less than :max',
  confirmation: ':field must be the same as :with',
  creditCard: ':field must be a valid credit card number',
  date: ':field must be a valid date in the format :format',
  digit: ':field must contain only digits',
  noneOf: ':field must not be one of: :domain',
  identical: ':field must be :accepted',
  ip: ':field must be a valid IP address',
  privateIp: ':field must not be a private IP address',
  reservedIp: ':field must not be a reserved IP address',
  numericality: ':field must be a number',
  urlPath: ':field must be a URL with a path',
  urlQuery: ':field must be a URL with a query',
  file: ':field must be a file',
  fileType: ':field must be a file of type: :types',
  fileSize: ':field must be exactly :size in size',
  minFileSize: ':field must be at least :size in size',
  maxFileSize: ':field must be at most :size in size',
  exclusiveMinFileSize: ':field must be larger than :size',
  exclusiveMaxFileSize: ':field must be smaller than :size',
  image: ':field must be an image',
  resolution: ':field must be exactly :resolution pixels',
  minResolution: ':field must be at least :resolution pixels',
  maxResolution: ':field must be at most :resolution pixels',
  exclusiveMinResolution: ':field must be larger than :resolution pixels',
  exclusiveMaxResolution: ':field must be smaller than :resolution pixels',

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
  significantDigits: ':field must have at most :max significant digits',
  decimalDigits:
    ':field must be a decimal number with at most :whole digits before the point and :fraction after it',
  unsignedDecimalDigits:
    ':field must be an unsigned decimal number with at most :whole digits before the point and :fraction after it',
}

/** All default wording. `Validation.setDefaultMessages` writes to it, so read it when a message is due. */
export const defaultMessages = sharedByCopies('defaultMessages', () => ({ ...ownWording }))
// An older copy of the package may have made the table, without this one's newer keys.
Object.assign(defaultMessages, { ...ownWording, ...defaultMessages })

/** The name of a default message, for `Validation.setDefaultMessages`. */
export type MessageKey = keyof typeof defaultMessages

/** Text and the names of placeholders, in turn. */
const partsOf = (template: string): string[] => template.split(/:([a-zA-Z]+)/)

/** The latest template of each key, since splitting it costs more than filling it. */
const latest = new Map<MessageKey, { template: string; parts: string[] }>()

/** Fills placeholders in one pass, so that a value which looks like a placeholder stays as it is. */
export function formatMessage(key: MessageKey, values: Record<string, unknown> = {}, own?: string): string {
  const template = own ?? currentTemplate(key)
  if (latest.get(key)?.template !== template) latest.set(key, { template, parts: partsOf(template) })
  const { parts } = latest.get(key)!
  let text = parts[0]!
  for (let index = 1; index < parts.length; index += 2) {
    const name = parts[index]!
    text += (Object.hasOwn(values, name) ? asText(values[name]) : `:${name}`) + parts[index + 1]
  }
  return text
}

function currentTemplate(key: MessageKey): string {
  const ofRequest = requestMessages.getStore()?.(key)
  return ofRequest ?? defaultMessages[key]
}

function asText(value: unknown): string {
  return Array.isArray(value) ? value.map(String).join(', ') : String(value)
}

/** Writes the text of an issue, given the name of its field: `age is required` for `age`. */
export interface FieldMessage {
  (field: string): string
  /** Its key among the default messages, also where the app has given a template of its own. */
  key?: MessageKey
  values?: Record<string, unknown>
  template?: string
}

export function fieldMessage(
  key: MessageKey,
  values?: Record<string, unknown>,
  template?: string,
): FieldMessage {
  // On Node 20, `{ ...values, field }` takes longer than finding the issue did.
  const message: FieldMessage = (field) => formatMessage(key, Object.assign({}, values, { field }), template)
  message.key = key
  message.values = values
  message.template = template
  return message
}

export function placeholdersOfTemplate(template: string): string[] {
  return partsOf(template).filter((_, index) => index % 2 === 1)
}

/** The names of the values that a key's message is about, such as `min` for `minLength`. */
export function placeholdersOfKey(key: MessageKey): string[] {
  const names = placeholdersOfTemplate(ownWording[key] ?? '')
  return names.filter((name) => !['field', 'message', 'other'].includes(name))
}
