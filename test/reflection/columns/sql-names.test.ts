import { eq, sql } from 'drizzle-orm'
import { drizzle } from 'drizzle-orm/libsql'
import { integer, sqliteTable, text } from 'drizzle-orm/sqlite-core'
import type { int } from 'fastify-phalcon-openapi'
import { Model } from 'fastify-phalcon-openapi/model'
import t from 'tap'
import { bothWays } from '../../harness/both-ways.js'
import { send } from '../../harness/send.js'

const members = sqliteTable('members', {
  id: integer().primaryKey(),
  nickName: text(),
  pinDigest: text('pin_digest'),
  recoveryCode: text('rc'),
  totpSeed: text(),
})
const legacy = sqliteTable('legacy', { id: integer().primaryKey(), pin_digest: text() })

export class Member extends Model(members, { hidden: ['pinDigest', 'recoveryCode', 'totpSeed'] }) {}

const db = drizzle(':memory:', { casing: 'snake_case' })
await db.$client.executeMultiple(`
  create table members (id integer primary key, nick_name text, pin_digest text, rc text, totp_seed text);
  create table legacy (id integer primary key, pin_digest text);
  insert into members values (1, null, 'secret', 'secret', 'secret');
  insert into legacy values (1, 'open');
`)
const everything = sql`select * from members`

interface NamedRow {
  id: int
  pin_digest: string
}
type AliasedRow = { id: int; pinDigest: string }
interface CopiedRow {
  id: int
  nick_name: string | null
  pin_digest: string
  rc: string
  totp_seed: string
}
interface Challenge {
  pin_digest: string
}

export class RawController {
  async getInlineAction() {
    return await db.all<{ id: int; pin_digest: string }>(everything)
  }
  async getUnlikeAction() {
    return await db.all<{ id: int; rc: string }>(everything)
  }
  async getCasedAction() {
    return await db.all<{ id: int; totp_seed: string }>(everything)
  }
  async getUpperAction() {
    return await db.all<{ id: int; PIN_DIGEST: string }>(sql`select id, rc as PIN_DIGEST from members`)
  }
  async getNamedAction() {
    return await db.all<NamedRow>(everything)
  }
  async getAliasedAction() {
    return [await db.get<AliasedRow | undefined>(sql`select id, rc as pinDigest from members`)]
  }
  async getSpreadAction() {
    return (await db.all<{ id: int; pin_digest: string }>(everything)).map((row) => ({ ...row }))
  }
  async getSelectedAction() {
    return await db.select({ id: members.id, pin_digest: sql<string>`pin_digest` }).from(members)
  }
  async getCopiedAction() {
    return (await db.all(everything)) as CopiedRow[]
  }
}

export class MeantController {
  async getOtherTableAction() {
    return (await db.select().from(legacy))[0]
  }
  async getOtherColumnAction() {
    return (await db.select({ id: legacy.id, pin_digest: legacy.pin_digest }).from(legacy))[0]
  }
  getOwnObjectAction() {
    return { id: 1, pin_digest: 'open' }
  }
  getOwnTypeAction(): { id: int } & Challenge {
    return { id: 1, ...new Map<string, Challenge>([['a', { pin_digest: 'open' }]]).get('a')! }
  }
  async getJoinAction() {
    const joined = (member: { id?: typeof members.id; nickName: typeof members.nickName }) =>
      db.select({ member }).from(legacy).leftJoin(members, eq(members.id, legacy.id))
    const [keyFirst] = await joined({ id: members.id, nickName: members.nickName })
    const [keyLast] = await joined({ nickName: members.nickName, id: members.id })
    return { keyFirst: keyFirst!.member !== null, keyLast: keyLast!.member !== null }
  }
}

t.test("a raw row loses a hidden column under the column's name in SQL", (t) =>
  bothWays(t, { controllers: [RawController] }, async (t, app, warnings) => {
    const names = ['inline', 'unlike', 'cased', 'upper', 'named', 'aliased', 'spread', 'selected']
    for (const name of names) t.strictSame((await send(app, `GET /raws/${name}`)).json(), [{ id: 1 }], name)
    t.strictSame((await send(app, 'GET /raws/copied')).json(), [{ id: 1, nick_name: null }])
    t.notMatch(JSON.stringify(app.openapi()), /pin_?digest|"rc"|totp/i)

    t.strictSame([...new Set(warnings.map(({ code }) => code))], ['FST_PHALCON_HIDDEN_COLUMN'])
    t.equal(warnings.length, names.length + 3)
    t.match(warnings[0]!.text, /pin_digest: it may be a column that Member hides/)
  }),
)

t.test('a field that only has such a name is sent', (t) =>
  bothWays(t, { controllers: [MeantController], strict: 'all' }, async (t, app) => {
    for (const name of ['other-table', 'other-column', 'own-object', 'own-type'])
      t.strictSame((await send(app, `GET /meants/${name}`)).json(), { id: 1, pin_digest: 'open' }, name)
    t.strictSame(
      (await send(app, 'GET /meants/join')).json(),
      { keyFirst: true, keyLast: false },
      "as the manual says, Drizzle's left join needs the key first",
    )
  }),
)
