import type { ChatCompletionCreateParams } from 'openai/resources/chat/completions'
import { ApiController } from 'fastify-phalcon-openapi'

export class OpenaiController extends ApiController {
  createAction(body: ChatCompletionCreateParams): ChatCompletionCreateParams {
    return body
  }
}
