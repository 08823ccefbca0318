import type { Type } from 'typescript/sync'
import type { RawForm } from '../../manifest/parameter-node.js'
import { isBuiltIn } from '../checker/known-types.js'

/** The platform's types that a body can have without being parsed. */
const forms = new Map<string, RawForm>([
  ['Buffer', 'bytes'],
  ['Uint8Array', 'bytes'],
  ['Blob', 'file'],
  ['File', 'file'],
  ['Readable', 'stream'],
  ['ReadableStream', 'webStream'],
])

/** How an action wants a body that is not parsed: `'bytes'` for a `Buffer`. Nothing for a type that is parsed. */
export function rawFormOf(type: Type): RawForm | undefined {
  if (!type.isObjectType()) return undefined
  const symbol = type.getSymbol()
  if (!symbol || !isBuiltIn(symbol)) return undefined
  // `NodeJS.ReadableStream` shares its name with the web's stream.
  if (symbol.name === 'ReadableStream' && type.getProperty('pipe')) return 'stream'
  return forms.get(symbol.name)
}
