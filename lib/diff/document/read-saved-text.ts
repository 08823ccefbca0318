import { readFileSync } from 'node:fs'
import { UnreadableFile } from './unreadable-file.js'

const causes: Record<string, string> = {
  ENOENT: 'does not exist',
  ENOTDIR: 'does not exist',
  EISDIR: 'is a folder, not a file',
}

/** A file's text, without its byte-order mark, and with `\n` at the end of each line. */
export function readSavedText(file: string): string {
  const bytes = readBytes(file)
  const encoding = encodingOf(bytes)
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes).replace(/\r\n?/g, '\n')
  } catch {
    throw new UnreadableFile(`${file} is not valid ${encoding} text. Save it as UTF-8.`)
  }
}

function readBytes(file: string): Buffer {
  try {
    return readFileSync(file)
  } catch (error) {
    const { code = '', message } = error as NodeJS.ErrnoException
    const cause = causes[code] ?? `cannot be read: ${message}`
    throw new UnreadableFile(`${file} ${cause}.`)
  }
}

/** Windows PowerShell's `>` writes UTF-16. Without a byte-order mark, the zero in its first character shows it. */
function encodingOf([first, second]: Buffer): string {
  if (second === 0 || (first === 0xff && second === 0xfe)) return 'UTF-16LE'
  if (first === 0 || (first === 0xfe && second === 0xff)) return 'UTF-16BE'
  return 'UTF-8'
}
