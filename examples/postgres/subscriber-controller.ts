import type { int } from 'fastify-phalcon-openapi'
import { Subscriber } from './subscriber.js'

export class SubscriberController {
  /** List subscribers. */
  listAction(page: int = 1, limit: int = 20) {
    return Subscriber.paginate({ page, limit })
  }

  /** Subscribe. An address gets in once, however many servers share the database. */
  createAction(email: string) {
    return new Subscriber().assign({ email }).saveOrFail()
  }
}
