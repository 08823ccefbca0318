export type DatePart =
  | 'year'
  | 'month'
  | 'day'
  | 'dayOfYear'
  | 'weekday'
  | 'ordinal'
  | 'hour'
  | 'meridiem'
  | 'minute'
  | 'second'
  | 'fraction'
  | 'offset'
  | 'zone'
  | 'timestamp'

/** The part of a date that a letter stands for, the text that it takes, and that text as a number. */
export type Letter = readonly [part: DatePart, pattern: string, read?: (text: string) => number]

const MONTHS = 'January February March April May June July August September October November December'
const WEEKDAYS = 'Sunday Monday Tuesday Wednesday Thursday Friday Saturday'

function named(part: DatePart, list: string, first: number, length?: number): Letter {
  const names = list.split(' ').map((name) => name.slice(0, length))
  return [part, names.join('|'), (text) => names.indexOf(text) + first]
}

const OFFSET_HOURS = '[+-](?:[01]\\d|2[0-3])'
const OFFSET = `${OFFSET_HOURS}:[0-5]\\d`

/** The letters of PHP's `date()` that text can be checked against. */
export const LETTERS: Record<string, Letter> = {
  Y: ['year', '\\d{4}'],
  y: ['year', '\\d{2}', (text) => Number(text) + (Number(text) < 70 ? 2000 : 1900)],
  m: ['month', '0[1-9]|1[0-2]'],
  n: ['month', '1[0-2]|0?[1-9]'],
  M: named('month', MONTHS, 1, 3),
  F: named('month', MONTHS, 1),
  d: ['day', '0[1-9]|[12]\\d|3[01]'],
  j: ['day', '[12]\\d|3[01]|0?[1-9]'],
  S: named('ordinal', 'th st nd rd', 0),
  z: ['dayOfYear', '36[0-5]|3[0-5]\\d|[12]?\\d?\\d'],
  D: named('weekday', WEEKDAYS, 0, 3),
  l: named('weekday', WEEKDAYS, 0),
  N: ['weekday', '[1-7]', (text) => Number(text) % 7],
  w: ['weekday', '[0-6]'],
  H: ['hour', '[01]\\d|2[0-3]'],
  G: ['hour', '2[0-3]|[01]?\\d'],
  h: ['hour', '0[1-9]|1[0-2]'],
  g: ['hour', '1[0-2]|0?[1-9]'],
  a: ['meridiem', '[ap]m'],
  A: ['meridiem', '[AP]M'],
  i: ['minute', '[0-5]\\d'],
  s: ['second', '[0-5]\\d'],
  v: ['fraction', '\\d{3}'],
  u: ['fraction', '\\d{1,6}'],
  O: ['offset', `${OFFSET_HOURS}[0-5]\\d|Z`],
  P: ['offset', `${OFFSET}|Z`],
  p: ['offset', `${OFFSET}|Z`],
  T: ['offset', `[A-Z]{3,5}|Z|${OFFSET_HOURS}(?::?[0-5]\\d)?`],
  e: ['zone', `[A-Za-z][\\w/+-]{0,39}|${OFFSET}`],
  U: ['timestamp', '-?\\d{1,12}'],
}

/** Letters that stand for a whole format. */
export const SHORTHANDS: Record<string, string> = { c: 'Y-m-d\\TH:i:sP', r: 'D, d M Y H:i:s O' }
