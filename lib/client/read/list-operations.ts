import type { ApiDocument } from '../../diff/document/api-document.js'
import type { JsonObject } from '../../diff/document/json.js'

const methods = new Set(['get', 'put', 'post', 'delete', 'options', 'head', 'patch', 'trace'])

export interface ListedOperation {
  /** In upper case. */
  method: string
  /** Its path, or the name of a webhook. */
  path: string
  /** Such as `GET /users/{id}`. */
  place: string
  operation: JsonObject
  /** Its own, and those of its path. */
  parameters: JsonObject[]
}

export function listOperations(document: ApiDocument, section: 'paths' | 'webhooks'): ListedOperation[] {
  return document.entries(document.root[section], section).flatMap(([path, value]) => {
    if (section === 'paths' && path.startsWith('x-')) return []
    const item = document.object(value, path)
    const ownMethods = Object.keys(item).filter((key) => methods.has(key))
    return ownMethods.map((key) => {
      const method = key.toUpperCase()
      const place = `${method} ${path}`
      const operation = document.object(item[key], place)
      const all = [item, operation]
        .flatMap(({ parameters }) => document.list(parameters, `the parameters of ${place}`))
        .map((parameter) => document.object(parameter, `a parameter of ${place}`))
      const byName = new Map(all.map((parameter) => [`${parameter.in} ${parameter.name}`, parameter]))
      return { method, path, place, operation, parameters: [...byName.values()] }
    })
  })
}
