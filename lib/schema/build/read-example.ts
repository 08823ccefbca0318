import { type JsonType, jsonTypeOf } from '../shape/union.js'

/** A text in any of the three quotes, a key without quotes, and a comma at the end of a list. */
const looseParts =
  /"(?:[^"\\]|\\.)*"|'((?:[^'\\]|\\.)*)'|`((?:[^`\\$]|\\.)*)`|([\p{L}_$][\p{L}\p{N}_$]*)(?=\s*:)|,(?=\s*[\]}])/gu

function asJson(whole: string, single?: string, backticked?: string, key?: string): string {
  const text = single ?? backticked
  if (text === undefined) return key ? `"${key}"` : whole === ',' ? '' : whole
  return `"${text.replace(/\\.|"/g, (part) => (part === '"' ? '\\"' : /['`]/.test(part) ? part[1]! : part))}"`
}

/** The value of a literal, written as JSON or as JavaScript. Nothing is run. */
export function readLiteral(text: string): unknown {
  try {
    return JSON.parse(text.replace(looseParts, asJson))
  } catch {
    return undefined
  }
}

/** The value of an `@example`, if it is of one of these types. `@example 12345` on a string is that text. */
export function readExample(written: string, types: JsonType[]): unknown[] {
  const text = written.replace(/^```\w*\n([^]*)\n```$/, '$1')
  return [readLiteral(text), text].filter((value) => types.includes(jsonTypeOf(value))).slice(0, 1)
}
