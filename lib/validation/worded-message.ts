import { sharedByCopies } from '../copies/shared-by-copies.js'
import type { FieldMessage } from '../rules/default-messages.js'
import { Message } from './message.js'

/** What the text of a `Message` was written from. */
interface Wording {
  message: FieldMessage
  /** What the text calls the field. */
  label: string
}

const wordings = sharedByCopies('wordings', () => new WeakMap<object, Wording>())

/** A `Message` whose code and params an answer can tell. The last arguments are those of its constructor. */
export function wordedMessage(wording: Wording, field?: string, type?: string, code?: number): Message {
  const message = new Message(wording.message(wording.label), field, type, code)
  wordings.set(message, wording)
  return message
}

/**
 * The text of a message for the request that is running, and what it is written from. The message itself may have been
 * made during another request, as when a loader batches the saves of several.
 */
export function rewriteMessage(message: unknown): { text: string; message?: FieldMessage } {
  const wording = wordings.get(message as object)
  if (!wording) return { text: String(message) }
  return { text: wording.message(wording.label), message: wording.message }
}
