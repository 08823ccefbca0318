import { badArgument } from '../rules/bad-argument.js'
import { defaultMessages, type MessageKey } from '../rules/default-messages.js'
import { isPlainObject } from '../rules/is-plain-object.js'

/** Changes the message table, all or nothing, and returns it as it was. */
export function translateMessages(messages: Partial<Record<MessageKey, string>>): Record<MessageKey, string> {
  if (!isPlainObject(messages)) throw badArgument('The default messages', 'an object', messages)
  for (const [key, text] of Object.entries(messages)) {
    if (!Object.hasOwn(defaultMessages, key)) {
      throw badArgument(
        'The key of a default message',
        `one of ${Object.keys(defaultMessages).join(', ')}`,
        key,
      )
    }
    if (typeof text !== 'string') throw badArgument(`The default message ${key}`, 'a string', text)
  }
  const previous = { ...defaultMessages } as Record<MessageKey, string>
  Object.assign(defaultMessages, messages)
  return previous
}
