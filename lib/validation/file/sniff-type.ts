import { once } from '../once.js'
import { readText, textType } from './text-type.js'

const library = once(() => import('file-type'))

/** Formats with a signature that can be written wholly in text. */
const WRITTEN_AS_TEXT = /^text\/|^application\/(?:pdf|rtf|postscript|eps|pgp-encrypted)$|^model\/stl$/

async function bySignature(bytes: Uint8Array): Promise<string | undefined> {
  const { fileTypeFromBuffer } = await library()
  const found = await fileTypeFromBuffer(bytes).catch(() => undefined)
  return found?.mime.split(';')[0]!.toLowerCase()
}

/**
 * The media type of some content. Text is SVG, HTML, XML or JSON if it is built so, and else `text/plain`.
 * What is neither text nor known is `application/octet-stream`.
 */
export async function sniffType(bytes: Uint8Array): Promise<string> {
  const text = readText(bytes)
  if (text === undefined) return (await bySignature(bytes)) ?? 'application/octet-stream'
  const structured = textType(text)
  if (structured) return structured

  // Some signatures are ordinary letters: a table whose first column is `BMI` is no bitmap.
  const signed = await bySignature(bytes)
  return signed && (WRITTEN_AS_TEXT.test(signed) || text.startsWith('\ufffd')) ? signed : 'text/plain'
}
