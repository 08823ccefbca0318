import Fastify from 'fastify'
import { phalconStyleOpenApi } from 'fastify-phalcon-openapi'
import { AccountController } from './controllers/account.js'
import { OrderController } from './controllers/order.js'
import { ReportController } from './controllers/report.js'
import { UserController } from './controllers/user.js'
import { openDatabase } from './database.js'
import { Session } from './models/session.js'
import { shippingQuotes } from './shipping-quotes.js'
import { isStaff, requireStaff } from './staff.js'
import { ShopEvents } from './webhooks.js'

export default async function buildApp(databaseFile = process.env.DATABASE_FILE || 'shop.db') {
  const app = Fastify({ logger: { level: 'warn' }, pluginTimeout: 60_000 })
  const database = await openDatabase(databaseFile)
  app.addHook('onClose', async () => database.$client.close())

  await app.register(phalconStyleOpenApi, {
    title: 'Shop',
    version: '1.0.0',
    description: 'Open an operation and press **Try it out**. Only those with a padlock need a token.',
    strict: 'all',
    controllers: [UserController, OrderController, AccountController, ReportController],
    audiences: { staff: { title: 'Back office', docs: { onRequest: requireStaff } } },
    webhooks: ShopEvents,
    database,
    security: {
      bearerAuth: {
        type: 'http',
        scheme: 'bearer',
        description: 'Sign up with `POST /accounts`, then paste the token from `POST /accounts/login`.',
      },
      staffAuth: { type: 'http', scheme: 'basic', description: 'The user is `staff`.' },
    },
    authenticate: {
      bearerAuth: ({ headers }) => Session.accountOf(headers.authorization?.replace(/^Bearer /i, '') ?? ''),
      staffAuth: isStaff,
    },
  })
  await app.register(shippingQuotes)
  return app
}
