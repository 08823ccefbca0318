import { escapeCharacter } from './escape-character.js'
import { pcreClass } from './pcre-classes.js'

/** One whole escape sequence. */
export const PCRE_ESCAPE =
  /\\(?:Q.*?(?:\\E|$)|[pPxogku]\{[^}]*\}|[pP].|k<\w+>|k'\w+'|g\d+|x[\da-fA-F]{1,2}|u[\da-fA-F]{4}|0[0-7]{0,2}|\d+|c[a-zA-Z]|.|$)/suy

export interface EscapeContext {
  inClass: boolean
  unicode: boolean
  multiline: boolean
}

const CLASS_ESCAPES: Record<string, string> = { d: 'digit', w: 'word', h: 'horizontal', v: 'vertical' }
const WORD = '[\\p{L}\\p{N}_]'

function property(name: string, negated: boolean): string {
  if (name.startsWith('^')) return property(name.slice(1), !negated)
  let known = name === 'L&' ? 'LC' : name
  try {
    RegExp(`\\p{${known}}`, 'u')
  } catch {
    known = `Script=${name}`
  }
  return `\\${negated ? 'P' : 'p'}{${known}}`
}

function character(digits: string, radix: 8 | 16, inClass: boolean): string {
  const code = (radix === 8 ? /^[0-7]+$/ : /^[\da-f]+$/i).test(digits) ? parseInt(digits, radix) : Infinity
  if (code > 0x10ffff) throw new SyntaxError(`${digits} is not a character code`)
  return escapeCharacter(code, inClass)
}

function outsideClass(
  letter: string,
  argument: string,
  { unicode, multiline }: EscapeContext,
): string | undefined {
  const end = multiline ? '(?![\\s\\S])' : '$'
  if (letter === 'A') return multiline ? '(?<![\\s\\S])' : '^'
  if (letter === 'z') return end
  if (letter === 'Z') return `(?=\\n?${end})`
  if (letter === 'N') return '[^\\n]'
  if (letter === 'R') return '(?:\\r\\n|(?!\\r\\n)[\\n-\\r\\x85\\u2028\\u2029])'
  if (letter === 'b' && unicode) return `(?:(?<=${WORD})(?!${WORD})|(?<!${WORD})(?=${WORD}))`
  if (letter === 'B' && unicode) return `(?:(?<=${WORD})(?=${WORD})|(?<!${WORD})(?!${WORD}))`
  if (letter === 'B') return '\\B'
  if (/[1-9]/.test(letter)) return `\\${letter}${argument}`
  if (letter === 'g' && /^[1-9]\d*$/.test(argument)) return `(?:\\${argument})`
  if (/[gk]/.test(letter) && /^[a-z_]\w*$/i.test(argument)) return `\\k<${argument}>`
  return undefined
}

export function translateEscape(escape: string, context: EscapeContext): string {
  const { inClass, unicode } = context
  const [, letter, ...rest] = escape
  if (letter === undefined) throw new SyntaxError('it ends with a backslash')
  if (letter === 'Q') {
    const quoted = escape.slice(2).replace(/\\E$/, '')
    return Array.from(quoted, (each) => escapeCharacter(each.codePointAt(0)!, inClass)).join('')
  }
  if (!/[a-z\d]/i.test(letter)) return escapeCharacter(letter.codePointAt(0)!, inClass)

  const argument = rest.join('').replace(/^[{<'](.*)[}>']$/s, '$1')
  const named = CLASS_ESCAPES[letter.toLowerCase()]
  if (named) return pcreClass(named, letter < 'a', inClass, unicode)
  if (/[pP]/.test(letter) && argument) return property(argument, letter === 'P')
  if (/[xu]/.test(letter) && argument) return character(argument, 16, inClass)
  if (letter === 'o' && argument) return character(argument, 8, inClass)
  if (letter === '0') return character(`0${argument}`, 8, inClass)
  if (/[1-7]/.test(letter) && inClass && argument.length < 3) return character(letter + argument, 8, inClass)
  if (letter === 'a') return '\\x07'
  if (letter === 'e') return '\\x1B'
  if (letter === 'E') return ''

  const translated = inClass ? undefined : outsideClass(letter, argument, context)
  if (translated) return translated
  if (/[bfnrsSt]/.test(letter) || (letter === 'c' && argument)) return escape
  throw new SyntaxError(`${escape} has no JavaScript equivalent`)
}
