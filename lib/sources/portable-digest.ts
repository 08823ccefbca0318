import path from 'node:path'
import { digestOf, readBytes } from '../files/hash.js'

/** The fields of a package.json that decide where an import leads. A new version or script changes no type. */
const resolutionFields = ['type', 'exports', 'imports', 'types', 'typings', 'typesVersions', 'main']

/** A file's digest that is the same on every machine, whatever its line endings. Nothing, if the file is missing. */
export function portableDigest(file: string): string | undefined {
  const bytes = readBytes(file)
  if (!bytes) return undefined
  if (path.basename(file) === 'package.json') return digestOf(resolutionFieldsOf(bytes.toString()))
  const carriageReturn = 13
  if (!bytes.includes(carriageReturn)) return digestOf(bytes)
  return digestOf(Buffer.from(bytes.toString('latin1').replaceAll('\r\n', '\n'), 'latin1'))
}

function resolutionFieldsOf(text: string): string {
  try {
    const content = JSON.parse(text.replace(/^\uFEFF/, ''))
    return JSON.stringify(resolutionFields.map((field) => content[field]))
  } catch {
    return ''
  }
}
