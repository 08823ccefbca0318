import { withReplicas as mysqlReplicas } from 'drizzle-orm/mysql-core'
import { withReplicas as pgReplicas } from 'drizzle-orm/pg-core'
import { withReplicas as sqliteReplicas } from 'drizzle-orm/sqlite-core'
import { Model, transaction, Uniqueness, useDatabase, withDatabase } from 'fastify-phalcon-openapi/model'
import { Validation } from 'fastify-phalcon-openapi/validation'
import type { Test } from 'tap'
import type { Database } from '../databases/test-database.js'
import { refused, type Context } from './context.js'

const WITH_REPLICAS = { PostgreSQL: pgReplicas, MySQL: mysqlReplicas, SQLite: sqliteReplicas }

export function replicas(t: Test, { Robot, Owner, db, dialect, tables, another }: Context): void {
  t.test('finders read a replica, and whatever a write depends on reads the primary', async (t) => {
    // A second database that gets no writes is a replica that lags for ever.
    const replica = await another()
    t.teardown(() => replica.close())
    const withReplicas = WITH_REPLICAS[dialect] as unknown as (
      primary: Database,
      replicas: Database[],
    ) => Database
    useDatabase(withReplicas(db, [replica.db]))
    class Made extends Model(tables.robots, { belongsTo: { makerId: () => Owner } }) {
      validation = () => this.validate(new Validation().add('badge', new Uniqueness()))
    }

    const maker = await new Owner().assign({ email: 'kim@example.com' }).saveOrFail()
    const robot = await new Made().assign({ name: 'Astro', badge: 'A', makerId: maker.id }).saveOrFail()
    t.strictSame([await Robot.count(), await Robot.findFirst(robot.id)], [0, null])
    t.strictSame(
      [await withDatabase(db, () => Robot.count()), await transaction(() => Robot.count())],
      [1, 1],
    )

    t.equal(await robot.save(), true, 'an unchanged record exists')
    t.equal((await robot.refresh()).name, 'Astro')
    const byKey = Object.assign(new Made(), { id: robot.id, year: 2000 })
    t.equal(await byKey.update(), true)
    const twin = new Made().assign({ name: 'Eve', badge: 'A' })
    await refused(t, twin, twin.save(), ['Uniqueness', 'badge', 'badge must be unique'])
    t.equal(await robot.delete(), true)
  })
}
