import type { ApiDocument } from '../../diff/document/api-document.js'
import { isPlainObject } from '../../rules/is-plain-object.js'
import { multipartType } from '../../routing/inputs/media-types.js'
import type { ListedOperation } from './list-operations.js'

/** The schemas with `format: binary` that multipart forms have. */
export function findFileSchemas(document: ApiDocument, operations: ListedOperation[]): Set<unknown> {
  const reached = new Set<unknown>()
  for (const { operation, place } of operations) {
    const { content } = document.object(operation.requestBody ?? {}, `the body of ${place}`)
    if (isPlainObject(content)) reached.add(content[multipartType])
  }
  for (const value of reached) {
    if (typeof value !== 'object' || value === null) continue
    for (const part of Object.values(value)) reached.add(part)
    if ('$ref' in value && typeof value.$ref === 'string') reached.add(document.findTarget(value.$ref))
  }
  return new Set([...reached].filter((value) => isPlainObject(value) && value.format === 'binary'))
}
