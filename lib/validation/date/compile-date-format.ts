import { ValidationException } from '../../rules/exception.js'
import { LETTERS, SHORTHANDS, type Letter } from './date-letters.js'
import { isRealDate } from './is-real-date.js'

/** The signs of PHP's `createFromFormat`. `!` and `|` only reset the parts that a format lacks. */
const SIGNS: Record<string, string> = { '!': '', '|': '', '#': '[;:/.,()-]', '?': '.' }

function tokenize(format: string): string[] {
  const tokens = format.match(/\\?./gsu) ?? []
  return tokens.flatMap((token) => (SHORTHANDS[token] ? tokenize(SHORTHANDS[token]) : [token]))
}

function isTimeZone(timeZone: string): boolean {
  try {
    return /^(?:[+-]|Z$)/.test(timeZone) || Boolean(new Intl.DateTimeFormat('en', { timeZone }))
  } catch {
    return false
  }
}

/** A PHP date format as a pattern for its form, and a test that also knows the calendar. */
export function compileDateFormat(format: string): { pattern: string; test(text: string): boolean } {
  const refuse = (reason: string) => new ValidationException(`format '${format}' is not valid: ${reason}`)
  const letters: Letter[] = []

  const pieces = tokenize(format).map((token) => {
    const letter = LETTERS[token]
    if (letter) {
      if (letters.some(([part]) => part === letter[0])) {
        throw refuse(`it has the ${letter[0]} twice; use PHP's letters, as in Y-m-d`)
      }
      letters.push(letter)
      return `(${letter[1]})`
    }
    if (token === '\\') throw refuse('it ends with a backslash')
    if (/^[a-z*+]$/i.test(token))
      throw refuse(`${token} is not supported; write \\${token} for the character itself`)
    return SIGNS[token] ?? token.replace(/^\\/, '').replace(/[$()*+.?[\\\]^{|}]/, '\\$&')
  })
  if (letters.length === 0) throw refuse('it has no part of a date or time')

  const pattern = `^${pieces.join('')}$`
  const regex = new RegExp(pattern, 'u')
  const zone = letters.findIndex(([part]) => part === 'zone')
  return {
    pattern,
    test(text) {
      const found = regex.exec(text)?.slice(1)
      if (!found || (zone >= 0 && !isTimeZone(found[zone]!))) return false
      return isRealDate(
        Object.fromEntries(letters.map(([part, , read = Number], index) => [part, read(found[index]!)])),
      )
    },
  }
}
