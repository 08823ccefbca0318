import { isUtf8 } from 'node:buffer'
import { RequestError } from '../request-error.js'
import { addValue, noValues, type TextValues } from '../text/values.js'

/** The fields of a form. Bytes that are not UTF-8 are a 400, where other parsers replace them or leave them escaped. */
export function parseUrlencoded(bytes: Buffer): TextValues {
  const text = bytes.toString()
  if (!isUtf8(bytes) || !areEscapesUtf8(text)) throw new RequestError(400, 'The form is not valid UTF-8 text')
  const values = noValues()
  // Without the `&` before it, `URLSearchParams` would drop a question mark at the start of the first name.
  for (const [name, value] of new URLSearchParams(`&${text}`)) addValue(values, name, value)
  return values
}

/** Whether each run of escaped bytes beyond ASCII is UTF-8: `%C3%A9` is, and `%E9` is not. */
function areEscapesUtf8(text: string): boolean {
  const runs = text.match(/(?:%[89a-f][\da-f])+/gi) ?? []
  return runs.every((run) => isUtf8(Buffer.from(run.replaceAll('%', ''), 'hex')))
}
