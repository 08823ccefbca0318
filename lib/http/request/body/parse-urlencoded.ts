import { isUtf8 } from 'node:buffer'
import { RequestError } from '../request-error.js'
import { badEscapesIn } from '../text/bad-escapes.js'
import { addValue, noValues, type TextValues } from '../text/values.js'

/** The fields of a form. Bytes that are not UTF-8 are a 400, where other parsers replace them or leave them escaped. */
export function parseUrlencoded(bytes: Buffer): TextValues {
  const text = bytes.toString()
  if (!isUtf8(bytes) || badEscapesIn(text).length > 0)
    throw new RequestError(400, 'The form is not valid UTF-8 text')
  const values = noValues()
  // Without the `&` before it, `URLSearchParams` would drop a question mark at the start of the first name.
  for (const [name, value] of new URLSearchParams(`&${text}`)) addValue(values, name, value)
  return values
}
