import { isUtf8 } from 'node:buffer'
import { RequestError } from '../request-error.js'
import { addValue, noValues, type TextValues } from '../text/values.js'

function hasUtf8Escapes(text: string): boolean {
  const runs = text.match(/(?:%[89a-f][\da-f])+/gi) ?? []
  return runs.every((run) => isUtf8(Buffer.from(run.replaceAll('%', ''), 'hex')))
}

/** The fields of a form. Other parsers replace bytes that are not UTF-8, or leave them escaped. */
export function parseUrlencoded(bytes: Buffer): TextValues {
  const text = bytes.toString()
  if (!isUtf8(bytes) || !hasUtf8Escapes(text)) throw new RequestError(400, 'The form is not valid UTF-8 text')
  const values = noValues()
  // A leading question mark would be dropped.
  for (const [name, value] of new URLSearchParams(`&${text}`)) addValue(values, name, value)
  return values
}
