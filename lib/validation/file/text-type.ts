import { isJsonDocument } from './is-json-document.js'

// oxlint-disable-next-line no-control-regex
const BINARY = /[\0-\x08\x0e-\x19\x1c-\x1f]/

/** The bytes as text, unless they hold control characters. Legacy 8-bit encodings pass, with their letters lost. */
export function readText(bytes: Uint8Array): string | undefined {
  const mark = bytes.length % 2 === 0 ? bytes[0]! * 256 + bytes[1]! : 0
  const decoder = () => new TextDecoder(mark === 0xfffe ? 'utf-16le' : mark === 0xfeff ? 'utf-16be' : 'utf-8')
  // Nearly every binary file gives itself away at once.
  if (BINARY.test(decoder().decode(bytes.subarray(0, 512)))) return undefined
  const text = decoder().decode(bytes)
  return bytes.length === 0 || BINARY.test(text) ? undefined : text
}

/** White space, a declaration, a comment or a doctype: what may come before the first element. */
const PROLOG = /\s+|<\?[^]*?\?>|<!--[^]*?-->|<!doctype\s(?!html)[^>[]*(?:\[[^\]]*\]\s*)?>/iy
const HEAD_LENGTH = 65_536

function skipProlog(text: string): string {
  const head = text.slice(0, HEAD_LENGTH)
  let position = (PROLOG.lastIndex = 0)
  while (PROLOG.test(head)) position = PROLOG.lastIndex
  return head.slice(position)
}

/** The type of text whose structure shows what it is. */
export function textType(text: string): string | undefined {
  const start = skipProlog(text)
  if (/^<(?:\w+:)?svg[\s/>]/.test(start)) return 'image/svg+xml'
  if (/^<(?:!doctype\s+html|html|head|body|script|iframe)[\s>]/i.test(start)) return 'text/html'
  if (/^<\?xml\s/.test(text)) return 'application/xml'
  return isJsonDocument(text) ? 'application/json' : undefined
}
