import { createRequire } from 'node:module'
import { sqliteTable, text } from 'drizzle-orm/sqlite-core'
import * as own from 'fastify-phalcon-openapi'
import { Model, RecordNotSavedError, transaction, useDatabase } from 'fastify-phalcon-openapi/model'
import { Email, Message, Validation } from 'fastify-phalcon-openapi/validation'
import t from 'tap'
import { errorsOf, send } from '../harness/send.js'
import { startApp } from '../harness/start-app.js'
import { openPlace, Place } from '../http/fixtures/places.js'

const ofHarness = createRequire(new URL('../harness/', import.meta.url))
const importOther = (entry = '') => import(ofHarness.resolve(`fastify-phalcon-openapi${entry}`))

export class Contact {
  name!: string
}
export class ContactController {
  createAction(_body: Contact) {}
}

t.test('the plugin has been that of another copy', async (t) => {
  const other = await importOther()
  t.not(other.phalconStyleOpenApi, own.phalconStyleOpenApi)
  t.not(other.HttpError, own.HttpError)

  await t.test("instanceof knows the other copy's errors, but not as those of a subclass", async (t) => {
    class Gone extends own.HttpError {}
    const error = new other.HttpError(410)
    t.strictSame(
      [error instanceof own.HttpError, error instanceof Gone, new Gone(410) instanceof Gone],
      [true, false, true],
    )
  })

  await t.test("messages, labels and validators pass from one's Validation to the other's", async (t) => {
    const theirs = await importOther('/validation')
    const validation = new theirs.Validation().add('email', new Email()).setLabels({ email: 'Address' })
    t.match([...(await validation.validate({ email: 'kim' }))].map(String), [/^Address /])
    t.equal(new theirs.Messages([new Message('No')]).length, 1)

    const before = Validation.setDefaultMessages({ required: ':field fehlt' })
    t.teardown(() => Validation.setDefaultMessages(before))
    const app = await startApp(t, { controllers: [ContactController] })
    t.strictSame(errorsOf(await send(app, 'POST /contacts', {})), ['name fehlt'])
  })

  await t.test("one's transaction covers the other's models", async (t) => {
    const theirs = await importOther('/model')
    const table = () => sqliteTable('places', { name: text().primaryKey() })
    const Twin = theirs.Model(table())
    useDatabase(await openPlace('first'))
    const rolledBack = transaction(async () => {
      await new Twin().assign({ name: 'second' }).saveOrFail()
      await new Twin().assign({ name: 'first' }).saveOrFail()
    })
    t.ok((await rolledBack.catch((error) => error)) instanceof RecordNotSavedError)
    t.equal(await Place.count(), 1)

    const Child = Model(table(), { belongsTo: { name: () => Twin } })
    const orphan = new Child().assign({ name: 'nobody' })
    t.equal(await orphan.save(), false)
    t.match([...orphan.getMessages()].map(String), [/must refer to an existing record/])
  })
})
