import type { ApiDocument } from '../../diff/document/api-document.js'
import type { JsonObject } from '../../diff/document/json.js'
import { takeName } from '../../openapi/component-names.js'
import { type ClientComponent, type ClientField, unknownType } from './client-type.js'
import type { WarnOfClient } from './client-warnings.js'
import { docsOf } from './docs-of.js'
import { findFileSchemas } from './find-file-schemas.js'
import { type ListedOperation, listOperations } from './list-operations.js'
import { otherRoutes } from './other-routes.js'
import { type ClientInputs, readBody, readInputs } from './read-inputs.js'
import { type ClientResponses, readResponses } from './read-responses.js'
import { TypeReader } from './type-reader.js'

/** All that a client is written from. */
export interface ClientApi {
  title: string
  components: ClientComponent[]
  operations: ClientOperation[]
  /** Each webhook's name, with the type of its payload. */
  webhooks: ClientField[]
}

export interface ClientOperation {
  name: string
  method: string
  path: string
  docs: string
  otherRoutes: string[]
  inputs: ClientInputs
  responses: ClientResponses
}

export function readApi(document: ApiDocument, warn: WarnOfClient): ClientApi {
  const listed = listOperations(document, 'paths')
  const types = new TypeReader(document, findFileSchemas(document, listed), warn)
  const components = types.readComponents()
  const names = methodNames(listed)

  const operations = listed.map((each, index): ClientOperation => {
    const { method, path, place, operation } = each
    const inputs = readInputs(each, document, types)
    const cookies = inputs.cookieNames.map((name) => `\`${name}\``).join(', ')
    const rivals = listed.filter((other) => other.method === method).map((other) => other.path)
    return {
      name: names[index]!,
      method,
      path,
      docs: docsOf(operation, `\`${place}\`${cookies && `. Cookies: ${cookies}`}`),
      otherRoutes: otherRoutes(path, inputs.path, rivals),
      inputs,
      responses: readResponses(each, document, types),
    }
  })

  const webhooks = new Map<string, ClientField>()
  for (const each of listOperations(document, 'webhooks')) {
    const body = readBody(each, document, types)
    const type = body?.form === 'json' ? body.type : unknownType
    webhooks.set(each.path, { name: each.path, type, isRequired: true, docs: docsOf(each.operation) })
  }
  const title = String((document.root.info as JsonObject).title)
  return { title, components, operations, webhooks: [...webhooks.values()] }
}

/** An operation with no id gets a name from its route, but never one that is another's id. */
function methodNames(listed: ListedOperation[]): string[] {
  // With a method `then`, awaiting the client would call it, and never end.
  const taken = new Set(['then'])
  const ids = listed.map(
    ({ operation: { operationId } }) => operationId && takeName(String(operationId), taken),
  )
  return listed.map((each, index) => (ids[index] as string) || takeName(nameOfRoute(each), taken))
}

/** `getJobsById` for `GET /jobs/{id}`. */
function nameOfRoute({ method, path }: ListedOperation): string {
  const words = path
    .replaceAll('{*}', 'rest')
    .replaceAll('{', ' by ')
    .match(/[\p{L}\p{N}]+/gu) ?? ['root']
  return (
    method.toLowerCase() + words.map((word) => word.replace(/^./u, (first) => first.toUpperCase())).join('')
  )
}
