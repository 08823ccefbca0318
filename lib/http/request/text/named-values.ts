import { parseCookie } from 'cookie'
import type { FastifyRequest } from 'fastify'
import type { Issue } from '../../../codec/input/issues.js'
import type { NamedGroup } from '../../../routing/inputs/inputs.js'
import type { Shape } from '../../../schema/shape/shape.js'
import { flatMembers } from '../../../schema/shape/union.js'
import { noValues, own, type TextValues } from './values.js'

/** The app's @fastify/cookie may decode them in a way of its own. */
export function cookiesOf(request: FastifyRequest): TextValues {
  return (request as { cookies?: TextValues | null }).cookies ?? parseCookie(request.headers.cookie ?? '')
}

/** HTTP writes the date of `If-Modified-Since` and its like as `Sun, 06 Nov 1994 08:49:37 GMT`. */
function fromHttpDate(text: string): string {
  const date = new Date(text)
  return text.endsWith(' GMT') && date.toUTCString() === text ? date.toISOString() : text
}

/** In a header or a cookie, only commas can separate the items of a list. Node joins repeated headers with them. */
function spelling(shape: Shape): (text: string) => unknown {
  const members = flatMembers(shape)
  if (members.some((member) => member.kind === 'date' && !member.day)) return fromHttpDate
  if (!members.some(({ kind }) => kind === 'array')) return (text) => text
  return (text) =>
    text.includes(',')
      ? text
          .split(',')
          .map((item) => item.trim())
          .filter(Boolean)
      : text
}

/** Picks a group's headers or cookies, and gives them the names of its fields. */
export function namedValues(
  { shape, names }: NamedGroup,
  ignoresCase: boolean,
): (all: TextValues) => TextValues {
  const picks = shape.fields.map((field, index) => ({
    name: field.name,
    key: ignoresCase ? names[index]!.toLowerCase() : names[index]!,
    spell: spelling(field.shape),
  }))
  return (all) => {
    const values = noValues()
    for (const { name, key, spell } of picks) {
      const value = own(all, key)
      values[name] = typeof value === 'string' ? spell(value) : value
    }
    return values
  }
}

/** An issue of a group's field, under the name that the client knows. */
export function underWireName({ shape, names }: NamedGroup, { path, text }: Issue): Issue {
  const [field, ...below] = path
  const name = names[shape.fields.findIndex((each) => each.name === field)]
  if (name === undefined || name === field) return { path, text }
  // Only a name in camel case is ever changed, so it is safe in a pattern.
  return { path: [name, ...below], text: text.replace(new RegExp(`\\b${field}\\b`), () => name) }
}
