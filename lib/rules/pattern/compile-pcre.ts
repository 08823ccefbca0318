import { pcreClass } from './pcre-classes.js'
import { PCRE_ESCAPE, translateEscape, type EscapeContext } from './pcre-escape.js'

/** Rewrites PCRE source as JavaScript source that is valid in Unicode mode. */
function translate(source: string, flags: string): string {
  const context: EscapeContext = {
    inClass: false,
    unicode: flags.includes('u'),
    multiline: flags.includes('m'),
  }
  let position = 0

  function take(token: RegExp): RegExpExecArray | null {
    token.lastIndex = position
    const match = token.exec(source)
    if (match) position = token.lastIndex
    return match
  }

  function characterClass(opening: string): string {
    let members = take(/\]/y) ? '\\]' : ''
    while (!take(/\]/y)) {
      const posix = take(/\[:(\^?)([a-z]+):\]/y)
      const token = posix ?? take(PCRE_ESCAPE) ?? take(/./suy)
      if (!token) throw new SyntaxError('a character class is not closed')
      if (posix) members += pcreClass(posix[2]!, posix[1] === '^', true, context.unicode)
      else if (token[0].startsWith('\\')) members += translateEscape(token[0], { ...context, inClass: true })
      else members += token[0] === '^' ? '\\^' : token[0]
      // A hyphen after a whole class starts no range.
      if ((posix || /^\\[dhpsvw]/i.test(token[0])) && take(/-(?!\])/y)) members += '\\-'
    }
    return `${opening}${members}]`
  }

  function next(): string {
    let match
    if (take(/\(\?#[^)]*\)/y) || (flags.includes('x') && take(/[\t-\r ]+|#[^\n]*/y))) return ''
    if ((match = take(PCRE_ESCAPE))) return translateEscape(match[0], context)
    if ((match = take(/\[:\^?[a-z]+:\]/y))) throw new SyntaxError(`write ${match[0]} as [${match[0]}]`)
    if ((match = take(/\[\^?/y))) return characterClass(match[0])
    if ((match = take(/\(\?(?:P?<(\w+)>|'(\w+)')/y))) return `(?<${match[1] ?? match[2]}>`
    if ((match = take(/\(\?P=(\w+)\)/y))) return `\\k<${match[1]}>`
    if ((match = take(/\(\?(?:[:=!]|<[=!])/y))) return match[0]
    if ((match = take(/\([?*][^():]{0,8}[):]?|(?:[*+?]|\{\d+,?\d*\})\+|\{,\d+\}/y))) {
      throw new SyntaxError(`${match[0]} has no JavaScript equivalent`)
    }
    if ((match = take(/\{\d+,?\d*\}/y))) return match[0]
    return take(/./suy)![0].replace(/[{}\]]/, '\\$&')
  }

  let translated = ''
  while (position < source.length) {
    const token = next()
    // With a comment or a space gone, a digit could extend the backreference before it.
    translated += /^\d/.test(token) && /\\\d+$/.test(translated) ? `(?:)${token}` : token
  }
  return translated
}

/** Throws a `SyntaxError` for what JavaScript cannot express. `.`, `$` and `\s` keep JavaScript's meaning. */
export function compilePcre(body: string, modifiers: string): RegExp {
  const [inline = '', inlineFlags = ''] = /^\(\?([imsx]+)\)/.exec(body) ?? []
  const flags = modifiers + inlineFlags
  const unknown = /[^imsxuADSUX]/.exec(flags)
  if (unknown) throw new SyntaxError(`${unknown[0]} is not a supported PCRE flag`)

  // D, S and X ask for what JavaScript does anyway, and U changes what matches but not whether it does.
  const source = translate(body.slice(inline.length), flags)
  const kept =
    ['i', 'm', 's'].filter((flag) => flags.includes(flag)).join('') + (flags.includes('A') ? 'y' : '')
  const regex = new RegExp(source, `${kept}u`)
  // In Unicode mode, `[a-z]` with the i flag also takes the Kelvin sign and the long s.
  const foldsAsciiOnly = regex.ignoreCase && !flags.includes('u')
  return foldsAsciiOnly && !/\\[pPu]\{|[\ud800-\udfff]/.test(source) ? new RegExp(source, kept) : regex
}
