import { fullFormats } from 'ajv-formats/dist/formats.js'
import { isHostname, isIdnHostname } from './formats/hostname.js'
import { isDuration, isTime } from './formats/time.js'
import { asUri, isUri, isUriReference, isUriTemplate } from './formats/uri.js'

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
const looseUuid = standard('uuid')

// ajv-formats also takes `urn:uuid:` before a UUID.
const uuid: Test = (text) => text.length === 36 && looseUuid(text)

// Compiling a regex takes more than linear time.
const MAX_REGEX_LENGTH = 10_000

function regex(text: string): boolean {
  try {
    return text.length <= MAX_REGEX_LENGTH && Boolean(new RegExp(text, 'u'))
  } catch {
    return false
  }
}

const NOT_ASCII = /[\u0080-\ud7ff\ue000-\u{10ffff}]/gu

function idnEmail(text: string): boolean {
  return email(text.replace(NOT_ASCII, 'a')) && isIdnHostname(text.slice(text.indexOf('@') + 1))
}

/**
 * The string formats of JSON Schema 2020-12, and OpenAPI's `byte`, `binary` and `password`.
 * `time` and `date-time` accept a leap second, as RFC 3339 does, although a `Date` cannot hold one.
 */
export const formats: Record<string, Test> = {
  date,
  time: isTime,
  'date-time': (text) => /^.{10}t/i.test(text) && date(text.slice(0, 10)) && isTime(text.slice(11)),
  duration: isDuration,
  email,
  'idn-email': idnEmail,
  hostname: isHostname,
  'idn-hostname': isIdnHostname,
  ipv4: standard('ipv4'),
  ipv6: standard('ipv6'),
  uri: isUri,
  'uri-reference': isUriReference,
  iri: (text) => isUri(asUri(text)),
  'iri-reference': (text) => isUriReference(asUri(text)),
  'uri-template': isUriTemplate,
  uuid,
  'json-pointer': standard('json-pointer'),
  'relative-json-pointer': standard('relative-json-pointer'),
  regex,
  byte: (text) => text.length % 4 === 0 && /^[A-Za-z\d+/]*={0,2}$/.test(text),
  binary: () => true,
  password: () => true,
}
