import type { Program } from 'estree'
import { ApiController } from 'fastify-phalcon-openapi'

export class EstreeController extends ApiController {
  createAction(body: Program): Program {
    return body
  }
}
