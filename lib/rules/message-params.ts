import { type FieldMessage, placeholdersOfKey, placeholdersOfTemplate } from './default-messages.js'

/** An app's own message may be there to hide these, as for `new Identical({ accepted: inviteCode, message })`. */
const mayBeSecret = new Set(['accepted', 'domain', 'pattern'])

/** The `params` of an issue, as JSON values that share nothing with the rule. */
export function messageParams({
  key = 'invalid',
  values = {},
  template,
}: FieldMessage): Record<string, unknown> {
  // An app's own validator has no key, and names its placeholders as it likes.
  const names = key === 'invalid' ? Object.keys(values) : placeholdersOfKey(key)
  const isHidden = (name: string): boolean => {
    if (template === undefined || placeholdersOfTemplate(template).includes(name)) return false
    return key === 'invalid' || mayBeSecret.has(name)
  }
  const shown = names.filter((name) => name !== 'field' && values[name] !== undefined && !isHidden(name))
  return Object.fromEntries(shown.map((name) => [name, asJson(values[name])]))
}

function asJson(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(asJson)
  if (value === null || typeof value === 'boolean' || Number.isFinite(value)) return value
  return value instanceof Date ? value.toJSON() : String(value)
}
