import { badArgument } from '../bad-argument.js'
import { ValidationException } from '../exception.js'
import { compilePcre } from './compile-pcre.js'

export interface Pattern {
  /** Never the user's own object, since testing moves `lastIndex`. */
  regex: RegExp
  /** `/source/flags` as written, for messages. */
  shown: string
}

const DELIMITED = /^(?:([/#~%@!;`])(.*)\1|\{(.*)\})([a-zA-Z]*)$/s
const UNCLOSED = /^[/#~%@!;`]\^/

function compile(written: string, shown: string, make: () => RegExp): Pattern {
  try {
    return { regex: make(), shown }
  } catch (cause) {
    const reason = (cause as Error).message.replace(/^Invalid regular expression: .*: /s, '')
    throw new ValidationException(`pattern ${written} is not valid: ${reason}`, { cause })
  }
}

/** The value of JSON Schema's `pattern` keyword: a bare source in Unicode mode. */
export function readSchemaPattern(source: string): Pattern {
  if (typeof source !== 'string') throw badArgument('pattern', 'a string', source)
  return compile(source, `/${source}/`, () => new RegExp(source, 'u'))
}

export function readPattern(pattern: RegExp | string): Pattern {
  if (pattern instanceof RegExp) return { regex: new RegExp(pattern), shown: String(pattern) }
  if (typeof pattern !== 'string') throw badArgument('pattern', 'a RegExp or a string', pattern)

  const delimited = DELIMITED.exec(pattern)
  if (delimited) {
    const source = delimited[2] ?? delimited[3]!
    const flags = delimited[4]!
    return compile(pattern, `/${source}/${flags}`, () => compilePcre(source, flags))
  }
  return compile(pattern, `/${pattern}/`, () => {
    if (UNCLOSED.test(pattern)) throw new SyntaxError(`it does not end with its delimiter ${pattern[0]}`)
    try {
      return new RegExp(pattern, 'u')
    } catch {
      // Unicode mode refuses harmless escapes such as `\-`, which PCRE takes.
      return compilePcre(pattern, '')
    }
  })
}
