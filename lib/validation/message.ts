import { sameInEveryCopy } from '../copies/same-in-every-copy.js'
import { badArgument } from '../rules/bad-argument.js'

/**
 * One issue that a validation found. Its type is the name of the built-in validator that failed, or whatever
 * its author gave, or `InvalidValue`.
 *
 * @example
 * validation.appendMessage(new Message('That name is reserved', 'name', 'Reserved', 1042))
 */
export class Message {
  constructor(
    readonly message: string,
    readonly field = '',
    readonly type = 'InvalidValue',
    readonly code = 0,
  ) {
    if (typeof message !== 'string') throw badArgument('The text of a Message', 'a string', message)
  }

  getMessage(): string {
    return this.message
  }

  /** Empty when the message is about no field in particular. */
  getField(): string {
    return this.field
  }

  getType(): string {
    return this.type
  }

  getCode(): number {
    return this.code
  }

  toString(): string {
    return this.message
  }

  toJSON(): { message: string; field: string; type: string; code: number } {
    return { message: this.message, field: this.field, type: this.type, code: this.code }
  }
}

sameInEveryCopy(Message, 'Message')
