import { formats } from '../../rules/formats.js'
import type { DatePart } from './date-letters.js'

const LEAP_YEAR = 2000
const DAY = 86_400_000

const pad = (number: number, length: number) => String(number).padStart(length, '0')

/** Whether parts, each within its own range, name a day of the calendar and agree with each other. */
export function isRealDate(parts: Partial<Record<DatePart, number>>): boolean {
  const { year = LEAP_YEAR, month, day, dayOfYear, weekday, ordinal } = parts
  const text = `${pad(year, 4)}-${pad(month ?? 1, 2)}-${pad(day ?? 1, 2)}`
  if (!formats.date!(text)) return false

  if (ordinal !== undefined && day !== undefined) {
    const irregular = day % 10 <= 3 && (day < 11 || day > 13)
    if (ordinal !== (irregular ? day % 10 : 0)) return false
  }

  const date = new Date(
    dayOfYear === undefined ? text : Date.parse(`${pad(year, 4)}-01-01`) + dayOfYear * DAY,
  )
  if (date.getUTCFullYear() !== year) return false
  // Without a year, any weekday is possible and a day's number may differ by one.
  if (parts.year === undefined) return true
  if (month !== undefined && date.getUTCMonth() + 1 !== month) return false
  if (day !== undefined && date.getUTCDate() !== day) return false
  const isOneDay = dayOfYear !== undefined || (month !== undefined && day !== undefined)
  return weekday === undefined || !isOneDay || date.getUTCDay() === weekday
}
