/** What goes between the brackets for each named class: in ASCII, then under PCRE's `u` flag. */
const CLASSES: Record<string, [ascii: string, unicode?: string]> = {
  alnum: ['a-zA-Z0-9', '\\p{L}\\p{N}'],
  alpha: ['a-zA-Z', '\\p{L}'],
  ascii: ['\\x00-\\x7F'],
  blank: [' \\t', '\\t\\p{Zs}'],
  cntrl: ['\\x00-\\x1F\\x7F', '\\p{Cc}'],
  digit: ['\\d', '\\p{Nd}'],
  graph: ['!-~', '\\p{L}\\p{M}\\p{N}\\p{P}\\p{S}\\p{Cf}'],
  lower: ['a-z', '\\p{Ll}'],
  print: [' -~', '\\p{L}\\p{M}\\p{N}\\p{P}\\p{S}\\p{Cf}\\p{Zs}'],
  punct: ['!-/:-@\\[-`{-~', '\\p{P}$+<=>\\^`|~'],
  space: ['\\t-\\r ', '\\s'],
  upper: ['A-Z', '\\p{Lu}'],
  word: ['\\w', '\\p{L}\\p{N}_'],
  xdigit: ['0-9a-fA-F'],
  horizontal: ['\\t \\xA0\\u1680\\u180E\\u2000-\\u200A\\u202F\\u205F\\u3000'],
  vertical: ['\\n-\\r\\x85\\u2028\\u2029'],
}

/** A POSIX class, or the class behind an escape such as `\w`, in JavaScript's syntax. */
export function pcreClass(name: string, negated: boolean, inClass: boolean, unicode: boolean): string {
  if (!Object.hasOwn(CLASSES, name)) throw new SyntaxError(`[:${name}:] is not a POSIX class`)
  const [ascii, wide = ascii] = CLASSES[name]!
  const members = unicode ? wide : ascii
  if (/^\\(?:[dsw]|p\{\w+\})$/.test(members)) {
    return negated ? `\\${members[1]!.toUpperCase()}${members.slice(2)}` : members
  }
  if (!inClass) return `[${negated ? '^' : ''}${members}]`
  if (negated) throw new SyntaxError(`the negated ${name} class cannot be used inside brackets`)
  return members
}
