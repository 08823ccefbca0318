import type { components } from '../generated/shelter.js'
import { ApiController } from 'fastify-phalcon-openapi'

export class ShelterController extends ApiController {
  createAction(body: components['schemas']['Pet']): components['schemas']['Pet'] {
    return body
  }
}
