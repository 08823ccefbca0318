import { escapeCharacter } from './escape-character.js'

// With the u flag, the long s and the Kelvin sign fold to ASCII letters.
const ASCII_CASED = [...'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz\u017f\u212a']
let allCased: string[] | undefined

function casedCharacters(): string[] {
  const cased: string[] = []
  const changes = /[\p{Changes_When_Casemapped}\p{Changes_When_Casefolded}]/u
  for (let code = 0; code < 0x20000; code++) {
    const character = String.fromCodePoint(code)
    if (changes.test(character)) cased.push(character)
  }
  return cased
}

function toRanges(characters: string[]): string {
  const codes = characters.map((character) => character.codePointAt(0)!)
  const print = (code: number, index: number) => {
    const inside = codes[index - 1] === code - 1 && codes[index + 1] === code + 1
    return inside ? '-' : escapeCharacter(code, true)
  }
  return codes.map(print).join('').replace(/-+/g, '-')
}

/**
 * The class members that an atom gains and loses under the `i` flag. The engine itself is asked, since
 * its folding differs between modes.
 */
export function caseVariants(atom: string, unicode: boolean): { gained: string; lost: string } {
  const ascii = !/[^ -~]|\\[pPux0-7]/.test(atom)
  const candidates = ascii ? ASCII_CASED : (allCased ??= casedCharacters())
  const exact = new RegExp(`^${atom}$`, unicode ? 'u' : '')
  const folded = new RegExp(`^${atom}$`, unicode ? 'iu' : 'i')
  return {
    gained: toRanges(candidates.filter((each) => folded.test(each) && !exact.test(each))),
    lost: toRanges(candidates.filter((each) => exact.test(each) && !folded.test(each))),
  }
}
