import t from 'tap'
import { captureLog } from '../../harness/capture-log.js'
import { send } from '../../harness/send.js'
import { startApp } from '../../harness/start-app.js'
import { seeded } from './fixtures/blog.js'
import {
  BodyController,
  DoubtfulController,
  HiddenController,
  OpenController,
} from './fixtures/controllers.js'

await seeded
const kim = { id: 1, name: 'Kim', phone: null }
const post = { id: 1, authorId: 1, title: 'Hello', state: 'live' }
const shop = { id: 1, email: 'shop@example.com', phone: null }
const imported = { id: 1, passwordHash: 'open hash' }

t.test('a hidden column never leaves, however its row was fetched', async (t) => {
  const app = await startApp(t, { controllers: [HiddenController], strict: true })
  const answers = {
    compact: { id: 1, name: 'Kim' },
    audit: { data: kim },
    many: [kim],
    with: [{ author: { ...kim, posts: [post] } }],
    columns: [{ id: 1 }],
    spread: { ...kim, rank: 1 },
    rest: { id: 1, name: 'Kim' },
    returning: [kim],
    renamed: [{ id: 1 }],
    join: [{ posts: post, authors: kim }],
    selection: [{ title: 'Hello', by: { name: 'Kim' } }],
    'all-columns': [kim],
    alias: [{ id: 1 }],
    subquery: [{ id: 1 }],
    inferred: kim,
    omit: { id: 1, phone: null },
    record: { ...kim, posts: [post] },
  }
  for (const [name, answer] of Object.entries(answers))
    t.strictSame((await send(app, `GET /hiddens/${name}`)).json(), answer, name)
  t.notMatch(JSON.stringify(app.openapi()), /passwordHash|"email"|"key"|"again"/)
})

t.test('other tables and types keep a field of that name', async (t) => {
  const app = await startApp(t, { controllers: [OpenController, BodyController], strict: true })
  const answers = {
    imports: [imported, imported],
    returning: [imported],
    shops: [shop],
    'shop-mails': [{ email: shop.email }],
    'shop-query': [{ email: shop.email }],
    meant: { email: 'secret@example.com' },
    own: { email: 'own@example.com', subject: 'Hi' },
  }
  for (const [name, answer] of Object.entries(answers))
    t.strictSame((await send(app, `GET /opens/${name}`)).json(), answer, name)

  const bodies: [action: string, body: object, keysOrErrors: string[]][] = [
    ['shop', { email: 'a' }, ['email']],
    ['shop-mail', { email: 'a' }, ['email']],
    ['author', { email: 'a', name: 'b' }, ['name']],
    ['omit', { title: 'a' }, ['title']],
    ['omit', { id: 7, title: 'a', state: 'b' }, ['title', 'state']],
    ['omit', {}, ['title is required']],
    ['omit', { title: 'far too long' }, ['title must be at most 10 characters']],
    ['pick', {}, []],
    ['pick', { id: 7 }, ['id']],
    ['required', {}, ['state is required']],
  ]
  for (const [name, body, expected] of bodies) {
    const { keys, errors } = (await send(app, `POST /bodies/${name}`, body)).json()
    t.strictSame(keys ?? errors, expected, `${name} with ${JSON.stringify(body)}`)
  }
})

t.test('a field whose origin cannot be told is withheld and reported', async (t) => {
  const log = captureLog()
  const app = await startApp(t, { controllers: [DoubtfulController] }, { server: log.server })
  const answers = { copy: kim, raw: [{ id: 1 }], sql: [{ id: 1 }] }
  for (const [name, answer] of Object.entries(answers))
    t.strictSame((await send(app, `GET /doubtfuls/${name}`)).json(), answer, name)
  const warnings = log.lines('warn').filter((line) => line.includes('FST_PHALCON_HIDDEN_COLUMN'))
  t.equal(warnings.length, 4)
  t.match(warnings[0], /controllers\.ts:\d+ AuthorRow\.passwordHash: it may be a column that Author hides/)
})
