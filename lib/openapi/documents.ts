import type { OpenApiDocument } from '../../types/openapi.js'
import { NotReady } from '../diagnostics/errors.js'
import type { Audience } from '../options/audiences.js'
import type { Settings } from '../options/settings.js'
import type { Operation } from '../routing/operation.js'
import type { Webhook } from '../webhooks/webhook.js'
import { buildDocument } from './build-document.js'
import { actionEndpoint, type Endpoint, plainEndpoint, webhookEndpoint } from './endpoints.js'
import type { PlainRoute } from './plain/plain-route.js'

/** The documents of one registration. Each is built when it is first needed. */
export class Documents {
  readonly #built = new Map<Audience, OpenApiDocument>()
  #endpoints: Endpoint[] | undefined

  constructor(readonly settings: Settings) {}

  /** Takes the routes, once all are known. It throws if a plain route names an unknown audience. */
  complete(operations: Operation[], plainRoutes: PlainRoute[], webhooks: Webhook[]): void {
    this.#endpoints = [
      ...operations.map((operation) => actionEndpoint(operation, this.settings)),
      ...plainRoutes.map((route) => plainEndpoint(route, this.settings)),
      ...webhooks.map(webhookEndpoint),
    ]
  }

  of(audience: Audience): OpenApiDocument {
    if (!this.#endpoints) throw new NotReady()
    if (!this.#built.has(audience))
      this.#built.set(audience, buildDocument(this.#endpoints, audience, this.settings))
    return this.#built.get(audience)!
  }
}
