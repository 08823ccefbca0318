// RFC 3339.

const TIME = /^([01]\d|2[0-3]):([0-5]\d):([0-5]\d|60)(?:\.\d+)?(?:[Zz]|([+-])([01]\d|2[0-3]):([0-5]\d))$/
const MINUTES_A_DAY = 24 * 60

export function isTime(text: string): boolean {
  const match = TIME.exec(text)
  if (match?.[3] !== '60') return match !== null
  // A leap second ends a day in UTC.
  const [, hour, minute, , sign, offsetHour = 0, offsetMinute = 0] = match
  const offset = (Number(offsetHour) * 60 + Number(offsetMinute)) * (sign === '-' ? -1 : 1)
  return (Number(hour) * 60 + Number(minute) + 1 - offset) % MINUTES_A_DAY === 0
}

/** The units of a duration, which may not skip one: `P1Y2D` needs its `0M`. */
const UNITS = /^P(?:W|(?!$)(?:Y|YM|YMD|M|MD|D)?(?:T(?:H|HM|HMS|M|MS|S))?)$/

export function isDuration(text: string): boolean {
  const isUnitWithoutNumber = /(?<!\d)[YMWDHS]|\d(?![\dYMWDHS])/.test(text)
  return !isUnitWithoutNumber && UNITS.test(text.replace(/\d+/g, ''))
}
