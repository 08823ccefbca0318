import { drizzle } from 'drizzle-orm/node-postgres'
import Fastify from 'fastify'
import { phalconStyleOpenApi } from 'fastify-phalcon-openapi'
import { SubscriberController } from './subscriber-controller.js'

// The lock makes servers that start together take turns: `if not exists` alone does not.
const tables = `
  select pg_advisory_xact_lock(hashtext('subscribers'));
  create table if not exists subscribers (
    id integer primary key generated always as identity,
    email varchar(254) not null constraint subscribers_email_unique unique,
    since timestamptz not null default now()
  )
`

export const options = {
  title: 'Newsletter',
  version: '1.0.0',
  strict: 'all' as const,
  controllers: [SubscriberController],
}

export default async function buildApp(url = process.env.POSTGRES_URL) {
  if (!url) throw new Error('Set POSTGRES_URL, such as postgres://user:password@localhost/newsletter')
  const app = Fastify({ logger: { level: 'warn' } })
  const database = drizzle(url)
  database.$client.on('error', (error) => app.log.error(error, 'An idle database connection was lost'))
  app.addHook('onClose', () => database.$client.end())
  await database.$client.query(tables)

  await app.register(phalconStyleOpenApi, { ...options, database })
  return app
}
