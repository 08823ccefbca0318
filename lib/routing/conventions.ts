import pluralize from 'pluralize'
import type { HttpMethod } from '../attributes/metadata.js'

interface Verb {
  method: HttpMethod
  status: number
  /** It works on one record, which its first scalar parameter names. */
  member?: true
  /** It answers with many records. */
  many?: true
}

const verbs: Record<string, Verb> = {
  list: { method: 'GET', status: 200, many: true },
  index: { method: 'GET', status: 200, many: true },
  get: { method: 'GET', status: 200, member: true },
  create: { method: 'POST', status: 201 },
  update: { method: 'PUT', status: 200, member: true },
  patch: { method: 'PATCH', status: 200, member: true },
  delete: { method: 'DELETE', status: 204, member: true },
}

/** What the names of a controller and an action say. */
export interface Convention extends Verb {
  /** The action is a verb of the table and nothing more. */
  isPlain: boolean
  /** `User` for `UserController`. */
  resource: string
  tag: string
  basePath: string
  /** What follows the record's id, such as `/orders`. */
  suffix: string
  operationId: string
}

const words = (name: string): string[] =>
  name.match(/\p{Lu}{2,}s(?!\p{Ll})|\p{Lu}+\d*(?!\p{Ll})|\p{Lu}?[\p{Ll}\p{Lo}\p{Lm}\p{M}\d]+/gu) ?? []

const toPath = (name: string): string => (name ? `/${words(name).join('-').toLowerCase()}` : '')

const plurals = new Map<string, string>()

function plural(name: string): string {
  const last = words(name).at(-1) ?? ''
  // Both `API` and `S3` would get a capital S.
  if (!plurals.has(last)) plurals.set(last, /^[\p{Lu}\d]+$/u.test(last) ? `${last}s` : pluralize(last))
  return last && name.endsWith(last) ? name.slice(0, -last.length) + plurals.get(last) : name
}

const resources = new Map<string, Pick<Convention, 'resource' | 'tag' | 'basePath'>>()

function namesOf(controller: string) {
  if (!resources.has(controller)) {
    const resource = controller.replace(/Controller$/, '')
    const tag = plural(resource)
    resources.set(controller, { resource, tag, basePath: toPath(tag) })
  }
  return resources.get(controller)!
}

export function conventionFor(controller: string, action: string): Convention {
  const { resource, tag, basePath } = namesOf(controller)
  const stem = action.replace(/Action$/, '')
  const [, first = '', noun = ''] = /^(\p{Ll}+)(\p{Lu}.*)?$/u.exec(stem) ?? []
  if (!Object.hasOwn(verbs, first)) {
    const [suffix, operationId] = [toPath(stem), stem + resource]
    return { resource, tag, basePath, method: 'POST', status: 200, isPlain: false, suffix, operationId }
  }
  const { method, status, member, many } = verbs[first]!
  const operationId = first + (first === 'list' && !noun ? tag : resource) + noun
  return {
    resource,
    tag,
    basePath,
    method,
    status,
    member,
    many,
    isPlain: !noun,
    suffix: toPath(noun),
    operationId,
  }
}
