import { parseCookie } from 'cookie'
import type { FastifyRequest } from 'fastify'
import type { Issue } from '../../../codec/input/issues.js'
import type { NamedGroup } from '../../../routing/inputs/inputs.js'
import type { Shape } from '../../../schema/shape/shape.js'
import { flatMembers } from '../../../schema/shape/union.js'
import { fromHttpDate } from './from-http-date.js'
import { takesList } from './parse-text.js'
import { splitHeaderList } from './split-header-list.js'
import { noValues, ownValue, type TextValues } from './values.js'

// A header or a cookie has two names: its field's, such as `acceptLanguage`, and the one on
// the wire, `accept-language`.

/** A request's cookies. Those of the app's @fastify/cookie come first, since it may decode them in a way of its own. */
export function cookiesOf(request: FastifyRequest): TextValues {
  const { cookies } = request as { cookies?: TextValues | null }
  if (cookies) return cookies
  return parseCookie(request.headers.cookie ?? '')
}

/** The function that picks a group's values from all headers or all cookies, and gives them the names of its fields. */
export function namedValues(
  { shape, names }: NamedGroup,
  isHeader: boolean,
): (all: TextValues) => TextValues {
  const picks = shape.fields.map((field, index) => {
    const wireName = isHeader ? names[index]!.toLowerCase() : names[index]!
    return {
      name: field.name,
      wireName,
      normalize: normalizerFor(field.shape, isHeader ? wireName : undefined),
    }
  })
  return (all) => {
    const values = noValues()
    for (const { name, wireName, normalize } of picks) {
      const value = ownValue(all, wireName)
      values[name] = typeof value === 'string' ? normalize(value) : value
    }
    return values
  }
}

/**
 * Headers spell dates and lists in their own way. This gives them the form that they would have in a query string.
 * A cookie has no `headerName`.
 */
function normalizerFor(shape: Shape, headerName: string | undefined): (text: string) => unknown {
  const takesDateTime = flatMembers(shape).some((member) => member.kind === 'date' && !member.day)
  if (takesDateTime) return fromHttpDate
  if (!takesList(shape)) return (text) => text
  const split = listSplitterFor(headerName)
  // Only commas can separate the items of a list. Node joins repeated headers with them.
  return (text) => (text.includes(',') ? split(text) : text)
}

function listSplitterFor(headerName: string | undefined): (text: string) => string[] {
  if (!headerName) return splitCookieList
  const holdsEntityTags = headerName === 'if-match' || headerName === 'if-none-match'
  return (text) => splitHeaderList(text, { hasEscapes: !holdsEntityTags })
}

function splitCookieList(text: string): string[] {
  const items = text.split(',').map((item) => item.trim())
  return items.filter(Boolean)
}

/** An issue of a group's field, with the name on the wire in its path and its text. */
export function underWireName({ shape, names }: NamedGroup, issue: Issue): Issue {
  const { path, text } = issue
  const [fieldName, ...below] = path
  const wireName = names[shape.fields.findIndex(({ name }) => name === fieldName)]
  if (wireName === undefined || wireName === fieldName) return issue
  // The names only differ for a field in camel case, whose letters and digits are safe in a pattern.
  const mention = new RegExp(`\\b${fieldName}\\b`)
  return { ...issue, path: [wireName, ...below], text: text.replace(mention, () => wireName) }
}
