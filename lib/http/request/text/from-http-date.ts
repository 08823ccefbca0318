/** `Sunday, 06-Nov-94 08:49:37 GMT` */
const rfc850Date = /^(\w{3})(?:|s|nes|rs|ur)day, (\d\d)-(\w{3})-(\d\d) (\S+) GMT$/

/** `Sun Nov  6 08:49:37 1994` */
const asctimeDate = /^(\w{3}) (\w{3}) ([ \d]\d) (\S+) (\d{4})$/

/**
 * HTTP writes the date of `If-Modified-Since` and its like as `Sun, 06 Nov 1994 08:49:37 GMT`, and a recipient must
 * read two older forms too. This gives any of them as a date-time. Other text stays.
 */
export function fromHttpDate(text: string): string {
  const preferred = inPreferredForm(text)
  if (!preferred.endsWith(' GMT')) return text
  const date = new Date(preferred)
  return date.toUTCString() === preferred ? date.toISOString() : text
}

function inPreferredForm(text: string): string {
  const rfc850 = rfc850Date.exec(text)
  if (rfc850) {
    const [, weekday, day, month, year, time] = rfc850
    return `${weekday}, ${day} ${month} ${fullYear(Number(year))} ${time} GMT`
  }
  const asctime = asctimeDate.exec(text)
  if (!asctime) return text
  const [, weekday, month, day, time, year] = asctime
  return `${weekday}, ${day!.replace(' ', '0')} ${month} ${year} ${time} GMT`
}

/** The latest year with these last two digits that is at most 50 years ahead. */
function fullYear(lastDigits: number): number {
  const latest = new Date().getUTCFullYear() + 50
  return latest - ((latest - lastDigits) % 100)
}
