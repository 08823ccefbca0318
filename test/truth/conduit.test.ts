import t from 'tap'
import { buildConduit } from '../examples/conduit/build-conduit.js'
import { send } from '../harness/send.js'
import { assertTruthful, type Knowledge } from './assert-truthful.js'
import { requestCount } from './settings.js'

const app = await buildConduit()
t.teardown(() => app.close())

const password = 'correct horse battery'
async function signUp(username: string) {
  const user = { username, email: `${username}@example.com`, password }
  return { authorization: `Token ${(await send(app, 'POST /users', { user })).json().user.token}` }
}
const [kim, lee] = [await signUp('kim'), await signUp('lee')]

// Every fourth article is another user's.
const slugs: string[] = []
for (let index = 0; index < 60; index++) {
  const article = { title: `Part ${index}`, description: 'A', body: 'B', tagList: ['a'] }
  const { slug } = (await send(app, 'POST /articles', { article }, index % 4 === 3 ? lee : kim)).json()
    .article
  await send(app, `POST /articles/${slug}/comments`, { comment: { body: 'C' } }, index % 4 === 2 ? lee : kim)
  slugs.push(slug)
}

let [turn, picked] = [0, 0]
const knowledge: Knowledge = {
  ...kim,
  messagesOf: ({ errors }) => errors.body,
  beyondSchema: [
    /^(username|email) is already taken$/,
    /^user must have a field to change$/,
    /^\w+ contains a character that cannot be stored$/,
  ],
  keyOf(parameter, random) {
    if (parameter === 'username') return 'lee'
    return parameter === 'slug' ? slugs[(picked = random.between(0, slugs.length - 1))] : String(picked + 1)
  },
  adjust: (route, body) =>
    route === 'POST /users/login' && turn++ % 16 === 0
      ? { user: { email: 'lee@example.com', password } }
      : body,
}

t.test('Conduit does as its document says', (t) => assertTruthful(t, app, knowledge, requestCount / 2))
