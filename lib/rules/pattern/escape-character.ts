/** Source that matches one code point in Unicode mode, whatever stands next to it. */
export function escapeCharacter(code: number, inClass: boolean): string {
  const character = String.fromCodePoint(code)
  const hex = code.toString(16).toUpperCase()
  if ((inClass ? /[\\\][^-]/ : /[\\^$.*+?()[\]{}|]/).test(character)) return `\\${character}`
  // A bare digit could extend a backreference before it.
  if (code >= 0x20 && code < 0x7f && (inClass || !/\d/.test(character))) return character
  // Two surrogates in the short form would merge into one character.
  return code > 0xffff || (code >= 0xd800 && code <= 0xdfff) ? `\\u{${hex}}` : `\\u${hex.padStart(4, '0')}`
}
