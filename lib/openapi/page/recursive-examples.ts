import type { OpenApiDocument } from '../../../types/openapi.js'
import { isPlainObject } from '../../rules/is-plain-object.js'
import { componentsBehind, namedSchemasOf, operationsOf } from './schema-graph.js'
import { smallestValue } from './smallest-value.js'

/** Where a type contains itself, Swagger UI proposes `"string"`. So such a JSON body gets an example that is valid. */
export function addRecursiveExamples(document: OpenApiDocument): void {
  const named = namedSchemasOf(document)
  const isRecursive = (name: string): boolean => componentsBehind(named[name]!, named).has(name)
  for (const { requestBody } of operationsOf(document)) {
    if (!isPlainObject(requestBody) || !isPlainObject(requestBody.content)) continue
    const media = requestBody.content['application/json']
    if (!isPlainObject(media) || !isPlainObject(media.schema)) continue
    if ('example' in media || 'examples' in media) continue
    const names = [...componentsBehind(media.schema, named)]
    if (names.some(isRecursive)) media.example = smallestValue(media.schema, named)
  }
}
