import type { OperationDetails } from '../routing/read-details.js'
import type { Json } from './components.js'

/** What the docblock and the attributes of an action or a webhook say of it. */
export function describeDetails({
  tags,
  summary,
  description,
  operationId,
  deprecated,
}: OperationDetails): Json {
  return {
    tags: tags.map(({ name }) => name),
    summary,
    description,
    operationId,
    deprecated: deprecated || undefined,
  }
}
