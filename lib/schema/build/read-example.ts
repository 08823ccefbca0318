import { type JsonType, jsonTypeOf } from '../shape/union.js'

/**
 * What a JavaScript literal may have and JSON may not.
 * A string in double quotes is matched only to skip its content.
 */
const javaScriptTokens = new RegExp(
  [
    /"(?:[^"\\]|\\.)*"/u,
    // 'single quotes'
    /'((?:[^'\\]|\\.)*)'/u,
    // `backticks`
    /`((?:[^`\\$]|\\.)*)`/u,
    // A key without quotes.
    /([\p{L}_$][\p{L}\p{N}_$]*)(?=\s*:)/u,
    // A comma before a closing bracket.
    /,(?=\s*[\]}])/u,
  ]
    .map(({ source }) => source)
    .join('|'),
  'gu',
)

/**
 * The value of an `@example` as a list of one, or an empty list if it is of none of these types.
 * `@example 12345` is a number on a number, and that text on a string.
 */
export function readExample(written: string, types: JsonType[]): unknown[] {
  const text = withoutCodeFence(written)
  const literal = readLiteral(text)
  if (types.includes(jsonTypeOf(literal))) return [literal]
  if (types.includes('string')) return [text]
  return []
}

function withoutCodeFence(text: string): string {
  return text.replace(/^```\w*\n([^]*)\n```$/, '$1')
}

/** The value of a literal in JSON or in JavaScript, such as `{ name: 'Kim', }`, or else undefined. Nothing is run. */
export function readLiteral(text: string): unknown {
  try {
    return JSON.parse(text.replace(javaScriptTokens, tokenAsJson))
  } catch {
    return undefined
  }
}

function tokenAsJson(token: string, singleQuoted?: string, backticked?: string, key?: string): string {
  if (singleQuoted !== undefined) return inDoubleQuotes(singleQuoted)
  if (backticked !== undefined) return inDoubleQuotes(backticked)
  if (key) return `"${key}"`
  if (token === ',') return ''
  return token
}

/** Between double quotes, `"` needs a backslash, and the other two quotes must not have one. */
function inDoubleQuotes(content: string): string {
  const escaped = content.replace(/\\.|"/g, (part) => {
    if (part === '"') return '\\"'
    if (/['`]/.test(part)) return part[1]!
    return part
  })
  return `"${escaped}"`
}
