import type { FastifyInstance, FastifyPluginAsync } from 'fastify'
import fastifyPlugin from 'fastify-plugin'
import type { Class } from '../types/class.js'
import type { DtoSchema } from '../types/fastify.js'
import type { OpenApiDocument } from '../types/openapi.js'
import type { PhalconOpenApiOptions } from '../types/options.js'
import { AlreadyRegistered } from './diagnostics/errors.js'
import { answerRouterErrors } from './http/errors/answer-router-errors.js'
import { keepTicksFast } from './http/keep-ticks-fast.js'
import { provideDatabase } from './http/provide-database.js'
import { provideMessages } from './http/provide-messages.js'
import { registerActions } from './http/register-actions.js'
import { endStreamsOnClose } from './http/response/stream/open-streams.js'
import { AppTypes } from './loading/app-types.js'
import { inTime } from './loading/in-time.js'
import { Documents } from './openapi/documents.js'
import { refuseStrayAudiences } from './openapi/plain/refuse-stray-audiences.js'
import { reportEarlierRoutes } from './openapi/plain/report-earlier-routes.js'
import { registerDocs } from './openapi/page/docs-routes.js'
import { watchPlainRoutes } from './openapi/plain/watch-plain-routes.js'
import { findAudience } from './options/audiences.js'
import { readOptions } from './options/settings.js'
import { planOperations } from './routing/plan-operations.js'
import { findRegisteredFormats } from './schema/foreign/registered-formats.js'
import { dtoSchema } from './schema/typebox/dto-schema.js'
import { planWebhooks } from './webhooks/plan-webhooks.js'
import { provideWebhookBody } from './webhooks/provide-webhook-body.js'

async function plugin(app: FastifyInstance, options: PhalconOpenApiOptions): Promise<void> {
  const settings = readOptions(options, app)
  keepTicksFast()
  if (app.hasDecorator('openapi')) throw new AlreadyRegistered()
  reportEarlierRoutes(app, settings.warn)
  const types = new AppTypes(settings)
  const plan = async () => ({
    operations: await planOperations(types, settings),
    webhooks: await planWebhooks(types),
  })
  const { operations, webhooks } = await inTime(plan, app.initialConfig.pluginTimeout).catch(
    (error: unknown) => {
      types.close()
      throw error
    },
  )

  let isReady = false
  const documents = new Documents(settings)
  app.decorate('openapi', (audience?: unknown): OpenApiDocument => {
    // As a route's handler, in `app.get('/spec', app.openapi)`, it is given the request.
    const name = typeof audience === 'string' ? audience : undefined
    return documents.of(findAudience(settings.audiences, name, 'app.openapi()'))
  })
  app.decorate('schemaOf', async <Dto extends object>(dto: Class<Dto>): Promise<DtoSchema<Dto>> => {
    try {
      return dtoSchema(await types.inputShape(dto)) as DtoSchema<Dto>
    } finally {
      if (isReady) types.close()
    }
  })
  provideWebhookBody(app, webhooks, settings)
  app.addHook('onReady', async () => {
    isReady = true
    types.close()
    documents.complete(operations, plainRoutes, webhooks)
    await findRegisteredFormats(settings)
  })
  app.addHook('onClose', async () => types.close())
  endStreamsOnClose(app, settings)

  await provideDatabase(app, settings)
  await provideMessages(app, settings)
  await answerRouterErrors(app, settings)
  refuseStrayAudiences(app, settings)
  await registerActions(app, operations, settings)
  for (const audience of settings.audiences) {
    const { docs, title } = audience
    if (docs) await registerDocs(app, docs, title, () => documents.of(audience), settings.logging)
  }
  const plainRoutes = watchPlainRoutes(app, settings)
}

/**
 * Turns controllers into routes, validation, an OpenAPI 3.1 document and Swagger UI.
 *
 * @example
 * await app.register(phalconStyleOpenApi, { title: 'My API', version: '1.0.0', controllers: [UserController] })
 */
export const phalconStyleOpenApi: FastifyPluginAsync<PhalconOpenApiOptions> = fastifyPlugin(plugin, {
  fastify: '5.x',
  name: 'fastify-phalcon-openapi',
})
