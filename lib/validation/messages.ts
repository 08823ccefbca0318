import { sameInEveryCopy } from '../copies/same-in-every-copy.js'
import { badArgument } from '../rules/bad-argument.js'
import { Message } from './message.js'

/**
 * The messages of one run, in order. The data is valid when there are none.
 *
 * @example
 * const messages = await validation.validate(data)
 * for (const message of messages.filter('email')) console.log(String(message))
 */
export class Messages implements Iterable<Message> {
  private readonly items: Message[] = []

  constructor(messages: Iterable<Message> = []) {
    this.appendMessages(messages)
  }

  get length(): number {
    return this.items.length
  }

  appendMessage(message: Message): this {
    if (!(message instanceof Message))
      throw badArgument('The argument of appendMessage', 'a Message', message)
    this.items.push(message)
    return this
  }

  appendMessages(messages: Iterable<Message>): this {
    if (typeof messages?.[Symbol.iterator] !== 'function') {
      const advice = messages instanceof Promise ? ' (await the validation first)' : ''
      throw badArgument('The argument of appendMessages', `a list of messages${advice}`, messages)
    }
    // The copy lets a collection be appended to itself.
    for (const message of Array.from(messages)) this.appendMessage(message)
    return this
  }

  /** The messages about one field. */
  filter(field: string): Message[] {
    return this.items.filter((message) => message.getField() === field)
  }

  toJSON(): ReturnType<Message['toJSON']>[] {
    return this.items.map((message) => message.toJSON())
  }

  [Symbol.iterator](): IterableIterator<Message> {
    return this.items.values()
  }
}

sameInEveryCopy(Messages, 'Messages')
