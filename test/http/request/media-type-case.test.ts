import type { Body } from 'fastify-phalcon-openapi'
import t from 'tap'
import { encodeForm } from '../../harness/multipart.js'
import { sendRaw } from '../../harness/send.js'
import { startApp } from '../../harness/start-app.js'

export class Note {
  text!: string
}
export class NoteController {
  createAction(note: Note) {
    return note
  }
  postAction(note: Body<Note, 'application/x-www-form-urlencoded' | 'multipart/form-data'>) {
    return note
  }
}

t.test('a media type has no case, but its boundary has', async (t) => {
  const app = await startApp(
    t,
    { controllers: [NoteController] },
    {
      async after(app) {
        app.post('/plain', { schema: { body: await app.schemaOf(Note) } }, async ({ body }) => body)
      },
    },
  )
  const form = await encodeForm([['text', 'a']])
  const rows: [url: string, type: string, body: string | Buffer][] = [
    ['/notes', 'Application/JSON', '{"text":"a"}'],
    ['/notes', 'APPLICATION/Merge-Patch+JSON; Charset=UTF-8', '{"text":"a"}'],
    ['/plain', 'Application/JSON', '{"text":"a"}'],
    ['/notes/post', 'Application/X-WWW-Form-Urlencoded', 'text=a'],
    ['/notes/post', form.headers['content-type'].replace('multipart/form', 'Multipart/Form'), form.payload],
  ]
  for (const [url, type, body] of rows)
    t.strictSame(
      (await sendRaw(app, `POST ${url}`, body, { 'content-type': type })).json(),
      { text: 'a' },
      type,
    )
})
