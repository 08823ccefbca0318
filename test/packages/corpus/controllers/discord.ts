import type { APIInteraction } from 'discord-api-types/v10'
import { ApiController } from 'fastify-phalcon-openapi'

export class DiscordController extends ApiController {
  createAction(body: APIInteraction): APIInteraction {
    return body
  }
}
