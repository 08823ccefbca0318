import type { KnownBlock } from '@slack/types'
import { ApiController } from 'fastify-phalcon-openapi'

export class SlackController extends ApiController {
  createAction(body: KnownBlock): KnownBlock {
    return body
  }
}
