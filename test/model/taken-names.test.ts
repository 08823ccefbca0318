import { drizzle } from 'drizzle-orm/libsql'
import { integer, sqliteTable, text } from 'drizzle-orm/sqlite-core'
import { Model } from 'fastify-phalcon-openapi/model'
import { PresenceOf, Validation } from 'fastify-phalcon-openapi/validation'
import t from 'tap'
import { bothWays } from '../harness/both-ways.js'
import { bodySchemaOf, fieldsOf, responseSchemaOf } from '../harness/document.js'
import { answerOf, errorsOf, send } from '../harness/send.js'

const audits = sqliteTable('audits', {
  id: integer().primaryKey(),
  hasChanged: integer({ mode: 'boolean' }),
  getUpdatedFields: text(),
  changedFields: text(),
})
const notes = sqliteTable('notes', { id: integer().primaryKey(), text: text() })

export class Audit extends Model(audits) {
  override validation() {
    return this.validate(new Validation().add('changedFields', new PresenceOf()))
  }
}

export class Note extends Model(notes) {
  override hasChanged(since: number) {
    return `not since ${since}`
  }
}

export class AuditController {
  createAction(body: Audit) {
    return body.saveOrFail()
  }

  async noteAction(body: Partial<Omit<Note, 'id'>>) {
    const note = await new Note().assign(body).saveOrFail()
    return { own: note.hasChanged(7), updated: note.getUpdatedFields() }
  }
}

t.test("a column or a subclass's method may have the name of a newer method", async (t) => {
  const database = drizzle(':memory:')
  await database.run(
    'create table audits (id integer primary key, hasChanged, getUpdatedFields, changedFields)',
  )
  await database.run('create table notes (id integer primary key, text)')
  t.strictSame(new Audit().toJSON(), {})

  await bothWays(t, { controllers: [AuditController], database }, async (t, app, warnings) => {
    await database.delete(audits)
    const audit = { hasChanged: true, getUpdatedFields: 'a', changedFields: 'b' }
    t.strictSame(answerOf(await send(app, 'POST /audits', audit)), [201, { id: 1, ...audit }])
    const bare = await send(app, 'POST /audits', { changedFields: 'b' })
    t.strictSame(answerOf(bare), [
      201,
      { id: 2, hasChanged: null, getUpdatedFields: null, changedFields: 'b' },
    ])
    t.strictSame(
      errorsOf(await send(app, 'POST /audits', { hasChanged: true })),
      ['changedFields is required'],
      'a validator does not take getChangedFields for the getter of a column',
    )
    const note = await send(app, 'POST /audits/note', { text: 'Hi' })
    t.strictSame(answerOf(note), [200, { own: 'not since 7', updated: ['text'] }])

    const document = app.openapi()
    t.strictSame(fieldsOf(document, responseSchemaOf(document, 'POST /audits', 201)), [
      'id',
      ...Object.keys(audit),
    ])
    t.strictSame(fieldsOf(document, bodySchemaOf(document, 'POST /audits/note')), ['text'])
    t.strictSame(warnings, [])
  })
})
