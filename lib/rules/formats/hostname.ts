// Formats are checked synchronously, and must work in a bundled app, so this cannot wait for its first use.
import idna from 'idn-hostname'

/** A name has at most 253 octets, and Punycode takes quadratic time. */
const MAX_LENGTH = 508

const LABEL = /^(?!-)[A-Za-z\d-]{1,63}(?<!-)$/

function followsIdna(text: string): boolean {
  try {
    return idna.isIdnHostname(text)
  } catch {
    return false
  }
}

/** RFC 1123. A name with a Punycode label must also stand for a valid international one. */
export function isHostname(text: string): boolean {
  if (text.length > 253 || !text.split('.').every((label) => LABEL.test(label))) return false
  return !/(?:^|\.)xn--/i.test(text) || followsIdna(text)
}

export function isIdnHostname(text: string): boolean {
  if (text.length > MAX_LENGTH || /[.\u3002\uff0e\uff61]$/.test(text)) return false
  return isHostname(text) || followsIdna(text)
}
