import { isIPv6 } from 'node:net'

// RFC 3986. Each part is searched for what it may not hold, which takes linear time and no backtracking stack.

const PARTS = /^(?:([^:/?#]*):)?(?:\/\/([^/?#]*))?([^?#]*)(?:\?([^#]*))?(?:#(.*))?$/s
const AUTHORITY = /^(?:([^@]*)@)?(?:\[([^\]]*)\]|([^:]*))(?::\d*)?$/
const SCHEME = /^[A-Za-z][A-Za-z\d+.-]*$/
const FUTURE_ADDRESS = /^[Vv][\dA-Fa-f]+\.[\w.~!$&'()*+,;=:-]+$/

const holdsOnly = (others: string): ((part?: string) => boolean) => {
  const stranger = new RegExp(`[^\\w.~!$&'()*+,;=%${others}-]|%(?![\\dA-Fa-f]{2})`)
  return (part = '') => !stranger.test(part)
}
const isHostName = holdsOnly('')
const isUser = holdsOnly(':')
const isPath = holdsOnly(':@/')
const isQuery = holdsOnly(':@/?')

function isAuthority(text: string): boolean {
  const [whole, user, address, name] = AUTHORITY.exec(text) ?? []
  if (whole === undefined || !isUser(user)) return false
  if (address === undefined) return isHostName(name)
  return FUTURE_ADDRESS.test(address) || (!address.includes('%') && isIPv6(address))
}

export function isUriReference(text: string): boolean {
  const [, scheme, authority, path, query, fragment] = PARTS.exec(text)!
  if (scheme !== undefined && !SCHEME.test(scheme)) return false
  return isAuthority(authority ?? '') && isPath(path) && isQuery(query) && isQuery(fragment)
}

export const isUri = (text: string): boolean => /^[^:/?#]+:/.test(text) && isUriReference(text)

const INTERNATIONAL = /[\u00a0-\ud7ff\ue000-\uffef\u{10000}-\u{10fffd}]/gu

/** An escape is legal just where an international character is. */
export const asUri = (iri: string): string => iri.replace(INTERNATIONAL, '%20')

const NO_LITERAL = /[^!#-;=?-[\]_a-z~]|%(?![\dA-Fa-f]{2})/
const VARIABLE = /^[\w%.]+(?:\*|:[1-9]\d{0,3})?$/
const BAD_NAME = /^\.|\.(?![\w%])|%(?![\dA-Fa-f]{2})/

/** RFC 6570. */
export function isUriTemplate(text: string): boolean {
  return text.split(/\{([^{}]*)\}/).every((part, index) => {
    if (index % 2 === 0) return !NO_LITERAL.test(asUri(part))
    const variables = part.replace(/^[+#./;?&=,!@|]/, '').split(',')
    return variables.every((variable) => VARIABLE.test(variable) && !BAD_NAME.test(variable))
  })
}
