import { createClient } from '@libsql/client'
import { drizzle } from 'drizzle-orm/libsql'
import { pgTable, serial } from 'drizzle-orm/pg-core'
import { integer, sqliteTable, text, type AnySQLiteColumn } from 'drizzle-orm/sqlite-core'
import { Model, transaction, Uniqueness, useDatabase } from 'fastify-phalcon-openapi/model'
import { ValidationException } from 'fastify-phalcon-openapi/validation'
import t from 'tap'
import { refused } from './suite/context.js'

const users = sqliteTable('users', {
  id: integer().primaryKey(),
  loginName: text().notNull().unique(),
  bossId: integer().references((): AnySQLiteColumn => users.id),
})
class User extends Model(users) {}

t.test('a query before useDatabase names the fix', async (t) => {
  await t.rejects(User.find(), /call useDatabase\(drizzle\(client\)\)/)
  await t.rejects(
    transaction(() => 1),
    { code: 'PHALCON_MODEL_NO_DATABASE' },
  )
})

t.test('a mistake in a declaration is named at once', async (t) => {
  const mistakes: [() => unknown, RegExp][] = [
    [() => Model({} as never), /takes the result of pgTable, mysqlTable or sqliteTable/],
    [() => Model(sqliteTable('log', { line: text() })), /"log" needs a primary key/],
    [() => Model(sqliteTable('games', { save: text().primaryKey() })), /has a method "save"/],
    [() => Model(users, { hidden: ['password' as never] }), /no column "password", named in "hidden"/],
    [() => Model(users, { hiden: ['id'] } as never), /not "hiden"/],
    [
      () => Model(users, { belongsTo: { boss: () => User } as never }),
      /no column "boss", named in "belongsTo"/,
    ],
    [() => Model(users, { belongsTo: { bossId: User as never } }), /functions that return a model/],
    [() => Reflect.construct(User, [{ loginName: 'kim' }]), /use assign\(\)/],
    [() => useDatabase({} as never), /pass drizzle\(client\), not the client/],
  ]
  for (const [declare, message] of mistakes) t.throws(declare, message)
})

t.test('a bad option of Uniqueness is named at once', async (t) => {
  for (const options of [{ model: users }, { convert: 'trim' }, { attribute: 1 }, { exept: 'a' }]) {
    const declare = () => new Uniqueness(options as never)
    t.type(t.throws(declare), ValidationException)
    t.throws(declare, new RegExp(`option ${Object.keys(options)[0]}`))
  }
})

t.test('with a database', async (t) => {
  const client = createClient({ url: ':memory:' })
  t.teardown(() => client.close())
  await client.batch([
    'create table users (id integer primary key, login_name text not null unique, boss_id integer references users (id))',
    'create table profiles (user_id integer primary key references users (id))',
  ])
  useDatabase(drizzle(client, { casing: 'snake_case' }))

  t.test('a table of another dialect is refused', async (t) => {
    const Other = Model(pgTable('users', { id: serial().primaryKey() }))
    await t.rejects(Other.find(), /declared for PostgreSQL, but models were given a SQLite database/)
  })

  t.test("messages name the property under Drizzle's casing option", async (t) => {
    await new User().assign({ loginName: 'kim' }).saveOrFail()
    const user = new User().assign({ loginName: 'kim' })
    await refused(t, user, user.save(), ['Uniqueness', 'loginName', 'loginName must be unique'])
    user.assign({ loginName: 'lee', bossId: 99 })
    await refused(t, user, user.save(), [
      'ConstraintViolation',
      'bossId',
      'bossId must refer to an existing record',
    ])
  })

  t.test('a column may be called increment', async (t) => {
    await client.execute('create table bids (id integer primary key, increment integer)')
    const Bid = Model(sqliteTable('bids', { id: integer().primaryKey(), increment: integer() }))
    const bids = [await new Bid().saveOrFail(), await new Bid().assign({ increment: 5 }).saveOrFail()]
    t.strictSame(
      bids.map(({ increment }) => increment),
      [null, 5],
    )
  })

  t.test('a key that refers to another table is assigned, never counted up', async (t) => {
    const Profile = Model(
      sqliteTable('profiles', {
        userId: integer()
          .primaryKey()
          .references(() => users.id),
      }),
    )
    const profile = new Profile()
    await refused(t, profile, profile.save(), ['PresenceOf', 'userId', 'userId is required'])
    const { id } = await new User().assign({ loginName: 'max' }).saveOrFail()
    t.equal((await profile.assign({ userId: id }).saveOrFail()).userId, id)
  })
})
