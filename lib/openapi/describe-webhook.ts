import { toTypeBox } from '../schema/typebox/to-typebox.js'
import type { Webhook } from '../webhooks/webhook.js'
import type { Json } from './components.js'
import { describeDetails } from './describe-details.js'
import type { DocumentContext } from './document-context.js'

/** The request that the app sends. Its payload is described as a response is. */
export function describeWebhook(webhook: Webhook, { schemaOptions }: DocumentContext): Json {
  const { securityChoices, payload, examples } = webhook
  const schema = { ...toTypeBox(payload, schemaOptions), ...(examples && { examples }) }
  return {
    ...describeDetails(webhook),
    requestBody: { required: true, content: { 'application/json': { schema } } },
    responses: { '2XX': { description: 'The receiver has taken the event.' } },
    security: securityChoices.length > 0 ? securityChoices : undefined,
  }
}
