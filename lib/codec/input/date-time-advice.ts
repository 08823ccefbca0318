import { formatMessage } from '../../rules/default-messages.js'
import { formats } from '../../rules/formats.js'
import type { IssueMessage } from './issues.js'

/** The key of the advice for each set of slips. Any other set gets `dateTimeForm`, which describes the whole. */
const adviceForSlips = {
  time: 'missingTime',
  seconds: 'missingSeconds',
  offset: 'missingOffset',
  // What `<input type="datetime-local">` sends.
  'seconds offset': 'missingSecondsAndOffset',
  separator: 'missingSeparator',
  // What an SQL database prints.
  'separator offset': 'missingSeparatorAndOffset',
  offsetForm: 'malformedOffset',
  plus: 'unescapedPlus',
} as const

/** A day, then perhaps a time with or without seconds, then perhaps Z or an offset such as `+02`, `+0200` or `+02:00`. */
const looseDateTime =
  /^(?<day>\d{4}-\d\d-\d\d)(?:(?<separator>[T ])(?<time>\d\d:\d\d)(?<seconds>:\d\d(?:\.\d+)?)?(?:(?<utc>Z)|(?<sign>[-+ ])(?<hours>\d\d)(?:(?<colon>:?)(?<minutes>\d\d))?)?)?$/i

/** Adds to a message what the text lacks to be a date-time, with the mended text as an example. */
export function withDateTimeAdvice(message: IssueMessage, text: string): IssueMessage {
  const parts = looseDateTime.exec(text)?.groups
  if (!parts) return message
  const slips = slipsOf(parts).join(' ')
  const example = mended(parts)
  // The 31st of April is wrong in any spelling.
  if (slips === '' || !formats['date-time']!(example)) return message
  const key = adviceForSlips[slips as keyof typeof adviceForSlips] ?? 'dateTimeForm'
  const advised = (field: string): string => formatMessage(key, { field, message: message(field), example })
  return Object.assign(advised, { key, values: { example } })
}

type DateTimeParts = Record<string, string | undefined>

function slipsOf({ separator, time, seconds, utc, sign, colon }: DateTimeParts): string[] {
  if (!time) return ['time']
  const slips: string[] = []
  if (separator === ' ') slips.push('separator')
  if (!seconds) slips.push('seconds')
  if (!utc && !sign) slips.push('offset')
  // In a URL, the `+` of `12:00:00+02:00` arrives as a space.
  if (sign === ' ') slips.push('plus')
  if (sign && !colon) slips.push('offsetForm')
  return slips
}

const longestSeconds = ':00.123456789'.length

function mended({
  day,
  time = '00:00',
  seconds = ':00',
  sign,
  hours,
  minutes = '00',
}: DateTimeParts): string {
  const offset = sign ? `${sign.replace(' ', '+')}${hours}:${minutes}` : 'Z'
  return `${day}T${time}${seconds.slice(0, longestSeconds)}${offset}`
}
