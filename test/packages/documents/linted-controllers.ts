import { ApiPaginated, ApiSecurity, type int } from 'fastify-phalcon-openapi'
import type {
  Collections,
  Comment,
  Envelope,
  Figure,
  Scalars,
  Search,
  Tree,
  Unions,
} from '../../truth/fixtures/hard-types.js'

export enum Size {
  /** Fits a pocket. */
  Small = 1,
  Large = 2,
}

export interface Everything {
  collections: Collections
  comment: Comment
  figure: Envelope<Figure>
  scalars: Scalars
  tree: Tree
  unions: Unions
  size: Size | null
  point: [number, number]
  nothing: []
}

/** What the examples have no need of. */
export class SizeController {
  @ApiSecurity('key')
  createAction(body: Everything) {
    return body
  }

  @ApiPaginated()
  listAction(search: Search, size: Size = Size.Small) {
    return [{ search, size }]
  }

  updateAction(id: int, _body: { files: File[]; note?: string }) {
    void id
  }
}
