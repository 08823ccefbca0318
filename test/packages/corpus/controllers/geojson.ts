import type { GeoJSON } from 'geojson'
import { ApiController } from 'fastify-phalcon-openapi'

export class GeojsonController extends ApiController {
  createAction(body: GeoJSON): GeoJSON {
    return body
  }
}
