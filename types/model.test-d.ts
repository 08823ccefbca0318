import { gt } from 'drizzle-orm'
import * as mysql from 'drizzle-orm/mysql-core'
import * as pg from 'drizzle-orm/pg-core'
import { integer, sqliteTable, text } from 'drizzle-orm/sqlite-core'
import {
  Messages,
  Model,
  transaction,
  Uniqueness,
  useDatabase,
  withDatabase,
  type int,
  type ModelMethods,
  type Page,
} from 'fastify-phalcon-openapi/model'
import { Validation } from 'fastify-phalcon-openapi/validation'

type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false
declare function typeOf<Actual>(value: Actual): {
  is<Expected>(...wrong: Same<Actual, Expected> extends true ? [] : [never]): void
}

const users = sqliteTable('users', {
  id: integer().primaryKey(),
  name: text().notNull(),
  role: text({ enum: ['member', 'admin'] })
    .notNull()
    .default('member'),
  age: integer(),
  passwordHash: text(),
  teamId: integer(),
})
const teams = pg.pgTable('teams', {
  id: pg.serial().primaryKey(),
  budget: pg.numeric(),
  visits: pg.bigint({ mode: 'bigint' }).notNull(),
  scores: pg.integer().array().notNull(),
  settings: pg.jsonb().$type<{ dark: boolean }>().notNull(),
  leaderId: pg.integer(),
})
const readings = mysql.mysqlTable('readings', {
  id: mysql.serial().primaryKey(),
  value: mysql.double().notNull(),
  at: mysql.datetime().notNull(),
})

// Models may refer to each other.
export class User extends Model(users, { hidden: ['passwordHash'], belongsTo: { teamId: () => Team } }) {
  validation() {
    return this.validate(new Validation().add('name', new Uniqueness({ except: ['guest'] })))
  }

  static adults() {
    return this.find({ where: gt(users.age, 17) })
  }
}
export class Team extends Model(teams, { belongsTo: { leaderId: () => User } }) {}
export class Reading extends Model(readings) {}

// Columns
const [user, team, reading] = [new User(), new Team(), new Reading()]
typeOf(user.id).is<int>()
typeOf(user.age).is<int | null>()
typeOf(user.role).is<'member' | 'admin'>()
typeOf(user.passwordHash).is<string | null>()
typeOf(team.budget).is<string | null>()
typeOf(team.visits).is<bigint>()
typeOf(team.scores).is<int[]>()
typeOf(team.settings).is<{ dark: boolean }>()
typeOf(reading.id).is<int>()
typeOf(reading.value).is<number>()
typeOf(reading.at).is<Date>()
user.age = 30
// @ts-expect-error: the column is NOT NULL
user.name = null
// @ts-expect-error: no such column
user.nmae = 'Kim'
// @ts-expect-error: hidden columns are not in the JSON
void user.toJSON().passwordHash

// Declarations
// @ts-expect-error: no such column
Model(users, { hidden: ['password'] })
// @ts-expect-error: no such column
Model(users, { belongsTo: { team: () => Team } })
// @ts-expect-error: the class goes inside a function
Model(users, { belongsTo: { teamId: Team } })
// @ts-expect-error: not a table
Model({ id: integer() })
// @ts-expect-error: values go to assign()
new User({ name: 'Kim' })
// @ts-expect-error: a client is not a Drizzle database
useDatabase({ execute() {}, transaction() {} })

// Finders
typeOf(User.findFirst(1)).is<Promise<User | null>>()
typeOf(User.adults()).is<Promise<User[]>>()
typeOf(User.count({ where: { age: null } })).is<Promise<int>>()
typeOf(User.paginate({ page: 2, order: ['age desc', { name: 'asc' }] })).is<Promise<Page<User>>>()
// @ts-expect-error: no such column
User.find({ where: { nmae: 'Kim' } })
// @ts-expect-error: the column holds numbers
User.find({ where: { age: '30' } })
// @ts-expect-error: no such column
User.find({ order: 'nmae desc' })
// @ts-expect-error: conditions go in `where`
User.findFirst({ name: 'Kim' })
// @ts-expect-error: a key that may be missing
User.findFirst(undefined as number | undefined)
// @ts-expect-error: pages have no offset
User.paginate({ offset: 10 })

// Writes
declare const body: { name: string; role: string; age?: number; password: string }
typeOf(user.assign(body, ['name', 'age'])).is<User>()
typeOf(user.assign(new User()).saveOrFail()).is<Promise<User>>()
typeOf(user.save()).is<Promise<boolean>>()
typeOf(transaction(() => user.refresh())).is<Promise<User>>()
// @ts-expect-error: the column holds numbers
user.assign({ age: '30' })
// @ts-expect-error: no such column
user.assign(body, ['password'])

// Messages and events
export class Translated extends Model(users) {
  getMessages() {
    return [...super.getMessages()].map((message) => message.getType())
  }

  async beforeSave() {
    return this.age !== null
  }
}
export class Filtered extends Model(users) {
  getMessages(): Messages {
    return new Messages(super.getMessages().filter('name'))
  }
}
const messages = user.getMessages()
typeOf(messages).is<Messages>()
typeOf(new Translated().getMessages()).is<string[]>()

export class Careless extends Model(users) {
  // @ts-expect-error: the validation is never run
  validation() {
    return new Validation()
  }
}

// With Drizzle, lists and locks
declare const row: typeof users.$inferSelect
typeOf(User.from(row)).is<User>()
// @ts-expect-error: a row has all its visible columns
User.from({ id: 1 })
await User.find({ where: { id: [1, 2], age: [30, null] }, forUpdate: true })
// @ts-expect-error: the list holds the column's values
await User.find({ where: { id: ['1'] } })
// @ts-expect-error: a page is never locked
await User.paginate({ forUpdate: true })
typeOf(await user.increment('age', -1)).is<boolean>()
// @ts-expect-error: the column holds text
await user.increment('name')
// @ts-expect-error: no such level
await transaction(() => 1, { isolationLevel: 'snapshot' })
declare const archive: Parameters<typeof useDatabase>[0]
typeOf(withDatabase(archive, () => User.count())).is<Promise<int>>()
typeOf(withDatabase(archive, () => String(1))).is<string>()

class Event extends Model(
  pg.pgTable('events', { id: pg.serial().primaryKey(), data: pg.jsonb(), increment: pg.text() }),
) {}
typeOf(new Event().data).is<unknown>()
typeOf(new Event().increment).is<string | null>()

// A model's own `increment` and `from` may have any signature
export class Visitor extends Model(users) {
  static override async from(name: string, age: int) {
    return [name, age]
  }
  override increment(): void {}
}
typeOf(await Visitor.from('Kim', 3)).is<(string | int)[]>()
typeOf<Extract<keyof ModelMethods<typeof users>, 'increment' | 'save'>>(null!).is<'increment' | 'save'>()

// What has changed
typeOf(user.hasChanged()).is<boolean>()
typeOf(user.hasChanged('age')).is<boolean>()
// @ts-expect-error: no such column
user.hasChanged('agee')
typeOf(new Event().getChangedFields()).is<('id' | 'data' | 'increment')[]>()
typeOf(new Event().getUpdatedFields()).is<('id' | 'data' | 'increment')[]>()

// A model's own methods of these names may have any signature, and a column may have their names
export class Tracked extends Model(users) {
  override hasChanged(since: Date, _strictly: boolean): number {
    return since.getTime()
  }
  override getChangedFields(other: Tracked): Set<string> {
    return new Set([other.name])
  }
  override async getUpdatedFields(): Promise<void> {}
}
class Audit extends Model(
  pg.pgTable('audits', {
    id: pg.serial().primaryKey(),
    hasChanged: pg.boolean(),
    getUpdatedFields: pg.text(),
  }),
) {}
typeOf(new Audit().hasChanged).is<boolean | null>()
typeOf(new Audit().getUpdatedFields).is<string | null>()
typeOf(new Audit().getChangedFields().length).is<number>()
