import type { Operation } from '../routing/operation.js'
import type { Json } from './components.js'
import { describeInputs } from './describe-inputs.js'
import { describeResponses } from './describe-responses.js'
import type { DocumentContext } from './document-context.js'

export function describeOperation(operation: Operation, context: DocumentContext): Json {
  const { tags, summary, description, operationId, deprecated, securityChoices } = operation
  return {
    tags: tags.map(({ name }) => name),
    summary,
    description,
    operationId,
    deprecated: deprecated || undefined,
    ...describeInputs(operation, context),
    responses: describeResponses(operation, context),
    security: securityChoices.length > 0 ? securityChoices : undefined,
  }
}
