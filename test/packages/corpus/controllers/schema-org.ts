import type { Person } from 'schema-dts'
import { ApiController } from 'fastify-phalcon-openapi'

export class SchemaOrgController extends ApiController {
  createAction(body: Person): Person {
    return body
  }
}
