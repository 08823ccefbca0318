import type { Converter } from './converters.js'

/** A type that is text in JSON. */
export interface TextFormat<Value = unknown> {
  name: string
  pattern: RegExp
  holds(value: unknown): value is Value
  read(text: string): Value
  write(value: Value): string
}

export type FormatConverter = Converter & { format: TextFormat }

function converterFor<Value>(format: TextFormat<Value>): FormatConverter {
  return {
    format,
    convert(value, direction) {
      if (direction === 'write') return format.holds(value) ? format.write(value) : value
      if (typeof value !== 'string') return value
      if (format.pattern.test(value)) return format.read(value)
      throw new TypeError(`${JSON.stringify(value.slice(0, 100))} is no ${format.name}.`)
    },
  }
}

function isDate(value: unknown): value is Date {
  return Object.prototype.toString.call(value) === '[object Date]'
}

function isoTextOf(date: Date): string {
  if (Number.isNaN(date.getTime())) throw new TypeError('An invalid Date cannot be sent.')
  return date.toISOString()
}

function parseDate(text: string): Date {
  const date = new Date(text)
  if (Number.isNaN(date.getTime())) throw new TypeError(`"${text}" is no date.`)
  return date
}

export const asDateTime = converterFor<Date>({
  name: 'date-time',
  pattern: /^(\d{4}|[+-]\d{6})-\d\d-\d\d[T ]\d\d:\d\d:\d\d(\.\d+)?(Z|[+-]\d\d(:?\d\d)?)$/i,
  holds: isDate,
  read: parseDate,
  write: isoTextOf,
})

/** A day is a `Date` at midnight UTC. */
export const asDay = converterFor<Date>({
  name: 'day',
  pattern: /^(\d{4}|[+-]\d{6})-\d\d-\d\d$/,
  holds: isDate,
  read: parseDate,
  write(date) {
    const [day = '', time] = isoTextOf(date).split('T')
    if (time === '00:00:00.000Z') return day
    // Its day in UTC may not be the day that its maker saw.
    throw new TypeError(
      `A day must be at midnight UTC, as new Date('${day}') is, but this one is at ${time}.`,
    )
  },
})

export const asBigint = converterFor<bigint>({
  name: 'whole number',
  pattern: /^-?\d+$/,
  holds: (value): value is bigint => typeof value === 'bigint',
  read: BigInt,
  write: String,
})

export const asBytes = converterFor<Uint8Array>({
  name: 'base64 text',
  pattern: /^[A-Za-z\d+/]*={0,2}$/,
  holds: (value): value is Uint8Array => ArrayBuffer.isView(value),
  read(text) {
    const binary = atob(text)
    return new Uint8Array(binary.length).map((_, index) => binary.charCodeAt(index))
  },
  write(bytes) {
    let binary = ''
    // A call takes only so many arguments.
    for (let start = 0; start < bytes.length; start += 8192)
      binary += String.fromCharCode(...bytes.subarray(start, start + 8192))
    return btoa(binary)
  },
})
