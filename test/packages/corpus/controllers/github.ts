import type { WebhookEvent } from '@octokit/webhooks-types'
import { ApiController } from 'fastify-phalcon-openapi'

export class GithubController extends ApiController {
  createAction(body: WebhookEvent): WebhookEvent {
    return body
  }
}
