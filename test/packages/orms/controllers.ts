import type { InputJsonValue, JsonObject, JsonValue } from '@prisma/client/runtime/client'
import type { Decimal } from 'decimal.js'
import { drizzle } from 'drizzle-orm/libsql'
import { gt } from 'drizzle-orm/sql'
import { integer, sqliteTable, text } from 'drizzle-orm/sqlite-core'
import type { int } from 'fastify-phalcon-openapi'
import { Model } from 'fastify-phalcon-openapi/model'
import { Kysely, SqliteDialect } from 'kysely'
import type { ColumnType, Generated, Insertable, Selectable, Updateable } from 'kysely'
import Sqlite from 'libsql'
import mongoose from 'mongoose'
import type * as fest from 'type-fest'

/** @format email */
type Mail = string

interface PersonTable {
  id: Generated<number>
  /** @maxLength 5 */
  name: string
  mail: Generated<Mail>
  backup: Mail | null
  joined: ColumnType<Date, string | undefined, never>
  /** @writeOnly */
  secret: Generated<string>
}

interface Profile {
  userName: string
  mail: Mail
  /** @minimum 18 */
  age: int
  seen: { at: Date; tags: Mail[] }
}

type DeepPartial<Value> = { [Key in keyof Value]?: DeepPartial<Value[Key]> }

interface Fields {
  insert?: Insertable<PersonTable>
  update?: Updateable<PersonTable>
  select?: Selectable<PersonTable>
  input?: InputJsonValue
  json?: JsonValue
  jsonObject?: JsonObject
  letter?: Omit<typeof letters.$inferInsert, 'id'>
  record?: Letter
  row?: typeof posts.$inferInsert
  festJson?: fest.JsonValue
  partialDeep?: fest.PartialDeep<Profile>
  readonlyDeep?: fest.ReadonlyDeep<Pick<Profile, 'age' | 'seen'>>
  setOptional?: fest.SetOptional<Profile, 'userName' | 'age' | 'seen'>
  merge?: fest.Merge<Pick<Profile, 'mail' | 'age'>, { age: string }>
  snake?: fest.SnakeCasedProperties<fest.Except<Profile, 'seen'>>
  exactlyOne?: fest.RequireExactlyOne<Pick<Profile, 'mail' | 'age'>>
  tagged?: fest.Tagged<Mail, 'Mail'>
  nonEmpty?: fest.NonEmptyTuple<Mail>
  literal?: fest.LiteralUnion<'a' | 'b', string>
  simple?: fest.Simplify<{ a: Mail } & { b?: int }>
  price?: DeepPartial<{ net: Decimal }>
}

const sqlite = new Sqlite(':memory:')
sqlite.exec(`create table person (name text, secret text); insert into person values ('Kim', 'secret')`)
const posts = sqliteTable('posts', { id: integer().primaryKey(), title: text().notNull() })
const letters = sqliteTable('letters', {
  id: integer().primaryKey(),
  to: text().$type<Mail>(),
  /** @maxLength 2 */
  subject: text(),
})
export class Letter extends Model(letters) {}
const db = drizzle(':memory:')
await db.$client.executeMultiple(
  `create table posts (id integer primary key, title text not null); insert into posts values (1, 'Hello')`,
)
const kysely = new Kysely<{ person: Pick<PersonTable, 'name' | 'secret'> }>({
  dialect: new SqliteDialect({ database: sqlite }),
})

const Cat = new mongoose.Mongoose().model(
  'Cat',
  new mongoose.Schema({
    name: { type: String, required: true },
    born: Date,
    toys: [String],
    vet: [{ city: String }],
  }),
)
export const catId = '0123456789abcdef01234567'
const cat = () =>
  new Cat({ _id: catId, name: 'Tom', born: new Date(0), toys: ['ball'], vet: [{ _id: catId, city: 'Rome' }] })

export class LibraryController {
  echoAction(body: Fields): unknown {
    return body
  }
  createAction(body: Insertable<{ id: Generated<number>; name: string }>): unknown {
    return body
  }
  roundAction(body: { value: InputJsonValue }) {
    return body
  }
  getJsonAction(): { value: JsonValue } {
    return { value: { tags: ['x'], deep: [{ none: null }] } }
  }
  getQueryAction() {
    return db.select().from(posts).where(gt(posts.id, 0))
  }
  getCatAction() {
    return cat()
  }
  getCatsAction() {
    return { cats: [cat()] }
  }
  getFoundAction() {
    const query = Cat.findById(catId)
    // In place of the server's answer.
    query.exec = async () => cat()
    return query
  }
  getLeanAction() {
    return cat().toObject()
  }
  getSelectableAction(): Selectable<Pick<PersonTable, 'name' | 'secret'>> {
    return { name: 'Kim', secret: 'secret' }
  }
}

export class PersonController {
  listAction() {
    return kysely.selectFrom('person').selectAll().execute()
  }
}
