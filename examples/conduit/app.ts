import Fastify from 'fastify'
import { phalconStyleOpenApi } from 'fastify-phalcon-openapi'
import { openDatabase } from './database/open.js'
import { ErrorBody, Forbidden, Invalid, NotFound, Unauthorized } from './errors.js'
import { userOf } from './services/tokens.js'

export default async function buildApp(databaseFile = process.env.DATABASE_FILE || 'conduit.db') {
  const app = Fastify({ logger: { level: 'warn' }, pluginTimeout: 60_000 })
  const { database, close } = await openDatabase(databaseFile, app.log)
  app.addHook('onClose', close)

  await app.register(phalconStyleOpenApi, {
    title: 'Conduit',
    version: '1.0.0',
    description: 'A blogging site: the RealWorld API.',
    info: { license: { name: 'MIT', identifier: 'MIT' } },
    strict: 'all',
    controllers: new URL('controllers', import.meta.url),
    database,
    errorFormat: ErrorBody,
    errors: [
      [Unauthorized, 401],
      [Forbidden, 403],
      [NotFound, 404],
      [Invalid, 422],
    ],
    security: {
      Token: {
        type: 'apiKey',
        in: 'header',
        name: 'Authorization',
        description: 'The word `Token`, a space, and the token from `POST /users` or `POST /users/login`.',
      },
    },
    authenticate: { Token: ({ headers }) => headers.authorization && userOf(headers.authorization) },
  })
  return app
}
