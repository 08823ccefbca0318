import { domainToASCII } from 'node:url'
import { fullFormats } from 'ajv-formats/dist/formats.js'

type Test = (text: string) => boolean

function standard(name: keyof typeof fullFormats): Test {
  const format = fullFormats[name] as RegExp | Test | { validate: Test }
  const test = format instanceof RegExp ? (text: string) => format.test(text) : format
  const validate = typeof test === 'function' ? test : test.validate
  return (text) => {
    try {
      return validate(text)
    } catch {
      // Several megabytes of text overflow the regex engine's backtracking stack.
      return false
    }
  }
}

const date = standard('date')
const email = standard('email')
const hostname = standard('hostname')
const looseTime = standard('time')
const regex = standard('regex')
const looseUri = standard('uri')
const looseUuid = standard('uuid')
const uriReference = standard('uri-reference')

// ajv-formats also takes `+01`, `+0100` and an hour of 24, which RFC 3339 does not.
const TIME = /^(?:[01]\d|2[0-3]):[0-5]\d:[0-6]\d(?:\.\d+)?(?:z|[+-]\d\d:\d\d)$/i
const time: Test = (text) => TIME.test(text) && looseTime(text)

// It also takes a port that is no number, and `urn:uuid:` before a UUID.
function uri(text: string): boolean {
  const authority = /^[^:/?#]+:\/\/([^/?#]*)/.exec(text)?.[1] ?? ''
  return looseUri(text) && /^(?:[^@]*@)?(?:\[[^\]]*\]|[^:@]*)(?::\d*)?$/.test(authority)
}
const uuid: Test = (text) => text.length === 36 && looseUuid(text)

// Compiling a regex takes more than linear time.
const MAX_REGEX_LENGTH = 10_000

const INTERNATIONAL = /[\u00a0-\ud7ff\ue000-\uffef\u{10000}-\u{10fffd}]/gu

function idnHostname(text: string): boolean {
  // Punycode is quadratic, and domainToASCII would decode `%41` and stop at a slash.
  if (text.length > 508 || !/^[a-z\d.-]+$/i.test(text.replace(INTERNATIONAL, 'a'))) return false
  return hostname(text) || (!/(?:^|\.)-|-(?:\.|$)/.test(text) && hostname(domainToASCII(text)))
}

function idnEmail(text: string): boolean {
  return email(text.replace(INTERNATIONAL, 'a')) && idnHostname(text.slice(text.indexOf('@') + 1))
}

/**
 * The string formats of JSON Schema 2020-12, and OpenAPI's `byte`, `binary` and `password`.
 * `time` and `date-time` admit a leap second, as RFC 3339 does, although a `Date` cannot hold one.
 */
export const formats: Record<string, Test> = {
  date,
  time,
  'date-time': (text) => /^.{10}t/i.test(text) && date(text.slice(0, 10)) && time(text.slice(11)),
  duration: standard('duration'),
  email,
  'idn-email': idnEmail,
  hostname,
  'idn-hostname': idnHostname,
  ipv4: standard('ipv4'),
  ipv6: standard('ipv6'),
  uri,
  'uri-reference': uriReference,
  // An underscore is legal wherever an international character is, and not in a scheme or a port.
  iri: (text) => uri(text.replace(INTERNATIONAL, '_')),
  'iri-reference': (text) => uriReference(text.replace(INTERNATIONAL, '_')),
  'uri-template': standard('uri-template'),
  uuid,
  'json-pointer': standard('json-pointer'),
  'relative-json-pointer': standard('relative-json-pointer'),
  regex: (text) => text.length <= MAX_REGEX_LENGTH && regex(text),
  byte: (text) => text.length % 4 === 0 && /^[A-Za-z\d+/]*={0,2}$/.test(text),
  binary: () => true,
  password: () => true,
}
