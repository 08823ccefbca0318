import type { JSONSchema7 } from 'json-schema'
import { ApiController } from 'fastify-phalcon-openapi'

export class JsonSchemaController extends ApiController {
  createAction(body: JSONSchema7): JSONSchema7 {
    return body
  }
}
