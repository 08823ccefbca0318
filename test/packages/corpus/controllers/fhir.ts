import type { Bundle } from 'fhir/r4.js'
import { ApiController } from 'fastify-phalcon-openapi'

export class FhirController extends ApiController {
  createAction(body: Bundle): Bundle {
    return body
  }
}
