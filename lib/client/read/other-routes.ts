import { alternativesOf, type ClientField } from './client-type.js'

/** The router prefers fixed text to `{name}.json`, and that to `{name}`. */
function priorityOf(segment: string): number {
  if (!segment.includes('{')) return 2
  return /^\{[^}]+\}$/.test(segment) ? 0 : 1
}

/**
 * Patterns for the paths that values of `path` could spell, but that the router gives to one of `others`.
 * For `/users/{name}` beside `/users/me`, that is `^\/users\/me$`.
 */
export function otherRoutes(path: string, fields: ClientField[], others: string[]): string[] {
  if (fields.length === 0) return []
  const own = path.split('/')
  return others.filter((other) => takesOver(other.split('/'), own, fields)).map(patternOf)
}

function takesOver(other: string[], own: string[], fields: ClientField[]): boolean {
  if (other.length !== own.length) return false
  if (!own.every((segment, index) => mayMeet(segment, other[index]!, fields))) return false
  const differences = own.map((segment, index) => priorityOf(other[index]!) - priorityOf(segment))
  return (differences.find((difference) => difference !== 0) ?? 0) > 0
}

/** Whether some value makes a segment match that of the other route. A number can never spell `export`. */
function mayMeet(own: string, other: string, fields: ClientField[]): boolean {
  if (priorityOf(own) === 2) return own === other || priorityOf(other) < 2
  if (priorityOf(other) < 2) return true
  const field = fields.find(({ name }) => own === `{${name}}`)
  const isNumber =
    field && alternativesOf(field.type).every(({ kind }) => kind === 'number' || kind === 'bigint')
  return !isNumber || !Number.isNaN(Number(other))
}

/** It is matched against the decoded path. */
function patternOf(path: string): string {
  const texts = path.split(/\{[^}]+\}/)
  const escaped = texts.map((text) => text.replace(/[\\^$.*+?()[\]{}|/]/g, '\\$&'))
  const oneLine = (text: string): string => text.replace(/[\n\r\u2028\u2029]/g, '\\s')
  return `^${escaped.map(oneLine).join('[^/]+')}$`
}
