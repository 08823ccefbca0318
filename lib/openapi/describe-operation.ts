import type { Operation } from '../routing/operation.js'
import type { Json } from './components.js'
import { describeDetails } from './describe-details.js'
import { describeInputs } from './describe-inputs.js'
import { describeResponses } from './describe-responses.js'
import type { DocumentContext } from './document-context.js'

export function describeOperation(operation: Operation, context: DocumentContext): Json {
  const { securityChoices } = operation
  return {
    ...describeDetails(operation),
    ...describeInputs(operation, context),
    responses: describeResponses(operation, context),
    security: securityChoices.length > 0 ? securityChoices : undefined,
  }
}
