import { hash } from 'node:crypto'
import { readFileSync } from 'node:fs'

/** Git may change line endings between the build and the deployment, so they do not count. */
export function hashText(text: string): string {
  return hash('sha256', text.replaceAll('\r\n', '\n'), 'hex').slice(0, 32)
}

/** Nothing where there is no such file. */
export function readText(file: string): string | undefined {
  try {
    return readFileSync(file, 'utf8')
  } catch (error) {
    if (['ENOENT', 'ENOTDIR', 'EISDIR'].includes((error as NodeJS.ErrnoException).code!)) return undefined
    throw error
  }
}

export function hashFile(file: string): string | undefined {
  const text = readText(file)
  return text === undefined ? undefined : hashText(text)
}

/** A file that was not deployed has not changed. */
export function hasChanged(file: string, recorded: string | undefined): boolean {
  return recorded !== undefined && (hashFile(file) ?? recorded) !== recorded
}

/** A short name for some content. It tells versions apart, and is quicker than `hashText`. */
export function digestOf(content: string | Buffer): string {
  return hash('sha1', content, 'base64url').slice(0, 22)
}

/** Nothing where the file cannot be read, for whatever reason. */
export function readBytes(file: string): Buffer | undefined {
  try {
    return readFileSync(file)
  } catch {
    return undefined
  }
}
