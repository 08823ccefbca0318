import fc from 'fast-check'
import type { Json } from '../harness/document.js'
import type { Random } from './random.js'

// The halves of a surrogate pair are left out: JSON Schema counts characters, and a half is none.
const characters = [...'abcXYZ019 -_.+@/:%&=#?"\'\\<\n\tßë中😀\u00a0\u2028\ufeff']

const formats: Record<string, fc.Arbitrary<string>> = {
  email: fc.emailAddress(),
  uri: fc.webUrl({ withQueryParameters: true, withFragments: true, authoritySettings: { withPort: true } }),
  uuid: fc.uuid(),
  ipv4: fc.ipV4(),
  date: moments().map((text) => text.slice(0, 10)),
  'date-time': fc
    .tuple(moments(), fc.constantFrom('Z', 'z', '+02:00', '-23:59'), fc.constantFrom(19, 21, 23))
    .map(([text, zone, length]) => text.slice(0, length) + zone),
}

/** Text at the edge of a format, on either side of it. */
const edges: Record<string, string[]> = {
  email: ['kim@localhost', '"kim lee"@example.com', 'kim@[127.0.0.1]', 'k..m@example.com', 'zoë@example.com'],
  uri: [
    'http://[::1]:80/',
    'http://[:::1]/',
    'mailto:kim@example.com',
    'file:///a',
    'http://a/%zz',
    'http://a:b/',
  ],
  uuid: ['urn:uuid:3fa85f64-5717-4562-b3fc-2c963f66afa6', '00000000-0000-0000-0000-00000000000F'],
  ipv4: ['01.2.3.4', '256.0.0.1', '1.2.3'],
  date: ['2024-02-29', '2100-02-29', '2027-04-31', '0000-01-01'],
  'date-time': [
    '2016-12-31T23:59:60Z',
    '2027-04-31T00:00:00Z',
    '2027-04-30T24:00:00Z',
    '2027-04-30 12:00:00Z',
    '2027-04-30T12:00:00',
    '2027-04-30t12:00:00.123456789-00:00',
    '9999-12-31T23:59:59-01:00',
    '0000-01-01T00:00:00+01:00',
  ],
}

function moments(): fc.Arbitrary<string> {
  const range = { min: new Date('0001-01-01'), max: new Date('9999-12-30'), noInvalidDate: true }
  return fc.date(range).map((date) => date.toISOString())
}

const patterns = new Map<string, fc.Arbitrary<string>>()

export function anyText(random: Random, min = 0, max = 12): string {
  return random.list(min, max, () => random.pick(characters)).join('')
}

/** Text that is meant to pass a schema, often at one of its bounds. */
export function generateText(random: Random, schema: Json): string {
  const { format, pattern, minLength = 0, maxLength = minLength + 12 } = schema
  if (formats[format])
    return random.chance(0.1) ? random.pick(edges[format]!) : random.sample(formats[format])
  if (pattern?.startsWith('^')) {
    if (!patterns.has(pattern)) patterns.set(pattern, fc.stringMatching(new RegExp(pattern, 'u')))
    return random.sample(patterns.get(pattern)!)
  }
  const length = random.pick([minLength, maxLength, random.between(minLength, maxLength)])
  return anyText(random, length, length)
}

/** The text with one character added, dropped or replaced. */
export function misspell(random: Random, text: string): string {
  const letters = [...text]
  const at = random.pick([0, letters.length, random.between(0, letters.length)])
  const [drop, add] = random.pick([
    [0, 1],
    [1, 0],
    [1, 1],
  ] as const)
  return letters.toSpliced(at, drop, add ? random.pick([...characters, '\0']) : '').join('')
}
