import { sql } from 'drizzle-orm'
import { drizzle, type NodePgDatabase } from 'drizzle-orm/node-postgres'
import { transaction, withDatabase } from 'fastify-phalcon-openapi/model'
import pg from 'pg'
import t from 'tap'
import { requiredUrl } from '../../model/databases/test-database.js'
import { barrier } from '../../model/suite/context.js'

t.test('a wrapper that Drizzle takes for a pool gives each transaction a connection', async (t) => {
  const pool = new pg.Pool({ connectionString: requiredUrl('POSTGRES_URL').href })
  t.teardown(() => pool.end())
  class TracedPool {
    query = pool.query.bind(pool)
    connect = () => pool.connect()
  }
  const db = drizzle(new TracedPool() as pg.Pool)
  const together = barrier(2)
  const work = async (tx: NodePgDatabase) => {
    await together()
    return (await tx.execute(sql`select pg_backend_pid() as id`)).rows[0]!.id
  }
  const ids = await withDatabase(db, () => Promise.all([transaction(work), transaction(work)]))
  t.not(ids[0], ids[1])
  t.equal(pool.idleCount, 2)
})
