import { sameInEveryCopy } from '../../copies/same-in-every-copy.js'
import { errorTexts } from '../../rules/error-texts.js'
import type { Message } from '../../validation/message.js'

/**
 * What `saveOrFail` throws. A route answers it with 422 and the messages.
 *
 * @example
 * try {
 *   await transaction(() => order.saveOrFail())
 * } catch (error) {
 *   if (error instanceof RecordNotSavedError) console.log(error.messages.join('\n'))
 * }
 */
export class RecordNotSavedError extends Error {
  override name = 'RecordNotSavedError'
  readonly code = 'PHALCON_MODEL_NOT_SAVED'
  readonly statusCode = 422
  /** What the record's `getMessages()` returned. */
  readonly messages: (Message | string)[]

  constructor(messages: Iterable<Message | string>) {
    const list = [...messages]
    super(`Validation failed: ${list.join('; ')}`)
    this.messages = list
    Object.defineProperty(this, errorTexts, { value: list.map(String) })
  }
}

sameInEveryCopy(RecordNotSavedError, 'RecordNotSavedError')
