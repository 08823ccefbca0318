import { SignJWT } from 'jose'
import type { Test } from 'tap'
import type { Json } from '../../harness/document.js'
import { call } from '../call.js'

const password = 'correct horse battery'
const refusal = (status: number, ...body: string[]) => [status, { errors: { body } }]
const profile = (username: string, following = false) => ({ username, bio: '', image: '', following })

/** Uses all 19 operations of a Conduit that listens, and whose database is empty. */
export async function driveConduit(t: Test, origin: string) {
  const as = (token?: string) => (request: string, body?: unknown) =>
    call({ origin, scheme: 'Token' }, request, body, token)
  const guest = as()
  const signUp = (username: string, email = `${username}@example.com`) =>
    guest('POST /users', { user: { username, email, password } })
  const logIn = (email: string, password: string) => guest('POST /users/login', { user: { email, password } })

  const [status, { user }] = await signUp('kim')
  t.strictSame(
    [status, { ...user, token: typeof user.token }],
    [201, { username: 'kim', email: 'kim@example.com', bio: '', image: '', token: 'string' }],
    'sign-up',
  )
  const [kim, lee] = [as(user.token), as((await signUp('lee'))[1].user.token)]
  const publish = async (by: typeof kim, title: string, tagList?: string[]): Promise<Json> => {
    const [status, answer] = await by('POST /articles', {
      article: { title, description: 'About', body: 'Text', tagList },
    })
    t.equal(status, 201, `${title} is published`)
    return answer.article
  }
  const titles = async (by: typeof kim, path: string) => {
    const [, { articles, articlesCount }] = await by(`GET ${path}`)
    return [articles.map(({ title }: Json) => title), articlesCount]
  }

  const soup = await publish(kim, 'Crème soup', ['winter', 'food', 'winter'])
  const bread = await publish(kim, 'Bread', ['food'])
  const skis = await publish(lee, 'Skis', ['winter', 'sport'])

  await t.test('accounts', async (t) => {
    t.strictSame(await signUp('kim'), refusal(422, 'username is already taken', 'email is already taken'))
    t.strictSame(await signUp('zoe', 'zoe'), refusal(422, 'user.email must be a valid email address'))
    t.strictSame(await guest('POST /users', {}), refusal(422, 'user is required'))
    for (const [email, attempt] of [
      ['kim@example.com', 'wrong'],
      ['nobody@example.com', password],
    ])
      t.strictSame(await logIn(email!, attempt!), refusal(401, 'wrong email or password'), email)

    const zoe = as((await signUp('zoe'))[1].user.token)
    const changes = {
      username: 'zoë',
      email: 'z@example.com',
      bio: 'Hello',
      image: 'https://example.com/z.png',
    }
    t.hasStrict(await zoe('PUT /user', { user: { ...changes, password: 'another long one', id: 1 } }), [
      200,
      { user: changes },
    ])
    t.equal((await logIn('z@example.com', password))[0], 401, 'the old password is gone')
    const [status, { user }] = await logIn('z@example.com', 'another long one')
    t.equal(status, 200)
    t.hasStrict(await as(user.token)('GET /user'), [200, { user: changes }])
    t.hasStrict(await guest(`GET /profiles/${encodeURIComponent('zoë')}`), [
      200,
      { profile: { bio: 'Hello' } },
    ])
    t.strictSame(
      await zoe('PUT /user', { user: { username: 'kim' } }),
      refusal(422, 'username is already taken'),
    )
    t.strictSame(await zoe('PUT /user', { user: {} }), refusal(422, 'user must have a field to change'))
    t.hasStrict(await kim('GET /user'), [200, { user: { username: 'kim' } }])
  })

  await t.test('tokens', async (t) => {
    const at = `/articles/${soup.slug}`
    const guarded = [
      'GET /user',
      'PUT /user',
      'GET /articles/feed',
      'POST /articles',
      `PUT ${at}`,
      `DELETE ${at}`,
    ]
    guarded.push(`POST ${at}/comments`, `DELETE ${at}/comments/1`)
    for (const method of ['POST', 'DELETE'])
      guarded.push(`${method} ${at}/favorite`, `${method} /profiles/kim/follow`)
    for (const request of guarded) t.strictSame(await guest(request), refusal(401, 'Unauthorized'), request)

    const foreign = await new SignJWT()
      .setProtectedHeader({ alg: 'HS256' })
      .setSubject('1')
      .sign(new Uint8Array(32))
    for (const token of ['nonsense', foreign]) {
      for (const request of ['GET /user', 'GET /articles'])
        t.strictSame(await as(token)(request), refusal(401, 'the token is invalid or has expired'), request)
    }
  })

  await t.test('an article', async (t) => {
    const { slug, createdAt, updatedAt, ...rest } = soup
    t.match(slug, /^creme-soup-\w+$/)
    for (const moment of [createdAt, updatedAt]) t.match(moment, /^\d{4}-\d\d-\d\dT[\d:]{8}\.\d{3}Z$/)
    const text = { title: 'Crème soup', description: 'About', body: 'Text', tagList: ['winter', 'food'] }
    t.strictSame(rest, { ...text, favorited: false, favoritesCount: 0, author: profile('kim') })
    t.strictSame(await guest(`GET /articles/${slug}`), [200, { article: soup }])
    t.strictSame(await guest('GET /tags'), [200, { tags: ['food', 'sport', 'winter'] }])
    t.strictSame(
      await kim('POST /articles', { article: { title: ' ', body: 'Text' } }),
      refusal(422, 'article.title must not be blank', 'article.description is required'),
    )
  })

  await t.test('following', async (t) => {
    t.strictSame(await titles(lee, '/articles/feed'), [[], 0])
    for (const time of ['once', 'twice'])
      t.strictSame(await lee('POST /profiles/kim/follow'), [200, { profile: profile('kim', true) }], time)
    t.strictSame(await lee('GET /profiles/kim'), [200, { profile: profile('kim', true) }])
    t.strictSame(await guest('GET /profiles/kim'), [200, { profile: profile('kim') }])
    t.strictSame(await kim('GET /profiles/lee'), [200, { profile: profile('lee') }], 'it goes one way')
    t.strictSame(await titles(lee, '/articles/feed'), [['Bread', 'Crème soup'], 2])
    t.strictSame(await titles(lee, '/articles/feed?limit=1&offset=1'), [['Crème soup'], 2])
    t.strictSame(
      (await lee('GET /articles'))[1].articles.map(({ author }: Json) => author.following),
      [false, true, true],
    )
    for (const time of ['once', 'twice'])
      t.strictSame(await lee('DELETE /profiles/kim/follow'), [200, { profile: profile('kim') }], time)
    t.strictSame(await titles(lee, '/articles/feed'), [[], 0])
    for (const request of ['GET /profiles/x', 'POST /profiles/x/follow', 'DELETE /profiles/x/follow'])
      t.strictSame(await lee(request), refusal(404, 'no such user'), request)
  })

  await t.test('favorites', async (t) => {
    const path = `/articles/${soup.slug}`
    const seen = (favorited: boolean, favoritesCount: number) => [
      200,
      { article: { ...soup, favorited, favoritesCount } },
    ]
    t.strictSame(await lee(`POST ${path}/favorite`), seen(true, 1))
    t.strictSame(await kim(`GET ${path}`), seen(false, 1))
    const atOnce = await Promise.all([kim, lee, kim, kim, lee, kim].map((by) => by(`POST ${path}/favorite`)))
    t.strictSame(
      atOnce.map(([status]) => status),
      Array(6).fill(200),
    )
    t.strictSame(await kim(`GET ${path}`), seen(true, 2), 'each user counts once')
    for (const time of ['once', 'twice'])
      t.strictSame(await kim(`DELETE ${path}/favorite`), seen(false, 1), time)
  })

  await t.test('filters and paging', async (t) => {
    const lists = {
      '': [['Skis', 'Bread', 'Crème soup'], 3],
      'tag=winter': [['Skis', 'Crème soup'], 2],
      'author=kim': [['Bread', 'Crème soup'], 2],
      'favorited=lee': [['Crème soup'], 1],
      'author=kim&tag=winter': [['Crème soup'], 1],
      'favorited=kim': [[], 0],
      'author=x': [[], 0],
      'tag=%00': [[], 0],
      'limit=2': [['Skis', 'Bread'], 3],
      'limit=2&offset=2': [['Crème soup'], 3],
      'offset=9007199254740991': [[], 3],
    }
    for (const [query, expected] of Object.entries(lists))
      t.strictSame(await titles(guest, `/articles?${query}`), expected, query)
    const { body: _, ...preview } = skis
    t.strictSame(
      await guest('GET /articles?limit=1'),
      [200, { articles: [preview], articlesCount: 3 }],
      'a list has no bodies',
    )
    t.strictSame(
      await guest('GET /articles?offset=-1&limit=0'),
      refusal(422, 'offset must be at least 0', 'limit must be at least 1'),
    )
    t.strictSame(await kim('GET /articles/feed?limit=101'), refusal(422, 'limit must be at most 100'))
  })

  await t.test('comments', async (t) => {
    const path = `/articles/${soup.slug}/comments`
    const [status, { comment }] = await lee(`POST ${path}`, { comment: { body: 'Tasty' } })
    t.strictSame(
      [status, Object.keys(comment).toSorted()],
      [200, ['author', 'body', 'createdAt', 'id', 'updatedAt']],
    )
    t.hasStrict(comment, { body: 'Tasty', author: profile('lee') })
    const [, { comment: reply }] = await kim(`POST ${path}`, { comment: { body: 'Thanks' } })
    t.strictSame(await guest(`GET ${path}`), [200, { comments: [comment, reply] }])
    t.strictSame(
      await lee(`POST ${path}`, { comment: { body: '' } }),
      refusal(422, 'comment.body must not be blank'),
    )
    t.strictSame(
      await kim(`DELETE ${path}/${comment.id}`),
      refusal(403, 'only its author may delete a comment'),
    )
    t.strictSame(
      await lee(`DELETE /articles/${bread.slug}/comments/${comment.id}`),
      refusal(404, 'no such comment'),
    )
    t.strictSame(await lee(`DELETE ${path}/99999999999`), refusal(404, 'no such comment'))
    t.strictSame(await lee(`DELETE ${path}/${comment.id}`), [204, undefined])
    t.strictSame(await lee(`GET ${path}`), [200, { comments: [reply] }])
  })

  await t.test('editing and deleting', async (t) => {
    const edit = (by: typeof kim, slug: string, article: object) => by(`PUT /articles/${slug}`, { article })
    const notYours = refusal(403, 'only its author may change an article')
    t.strictSame(await edit(lee, soup.slug, { body: 'Mine' }), notYours)
    t.strictSame(await lee(`DELETE /articles/${soup.slug}`), notYours)
    t.strictSame(await edit(kim, soup.slug, { title: '' }), refusal(422, 'article.title must not be blank'))
    const { slug, createdAt } = soup
    t.hasStrict(await edit(kim, slug, { body: 'More' }), [
      200,
      { article: { slug, createdAt, body: 'More' } },
    ])
    const [, { article }] = await edit(kim, slug, { title: 'Bread' })
    t.match(article, { slug: /^bread-/, title: 'Bread', body: 'More' })
    t.not(article.slug, bread.slug, 'two articles may share a title')
    t.ok(article.updatedAt > soup.updatedAt)

    t.strictSame(
      await kim(`DELETE /articles/${article.slug}`),
      [204, undefined],
      'with its comment and its favorite',
    )
    t.strictSame(await lee(`DELETE /articles/${skis.slug}`), [204, undefined])
    t.strictSame(await guest('GET /tags'), [200, { tags: ['food'] }])
    const gone = `/articles/${article.slug}`
    const body = { article: {}, comment: { body: 'Late' } }
    for (const request of [
      `GET ${gone}`,
      `DELETE ${gone}`,
      `GET ${gone}/comments`,
      `DELETE ${gone}/comments/1`,
      `POST ${gone}/favorite`,
      `DELETE ${gone}/favorite`,
    ])
      t.strictSame(await kim(request), refusal(404, 'no such article'), request)
    for (const request of [`PUT ${gone}`, `POST ${gone}/comments`])
      t.strictSame(await kim(request, body), refusal(404, 'no such article'), request)
  })

  await t.test('a body that is no JSON is refused in the same form', async (t) => {
    const headers = { 'content-type': 'application/json' }
    const response = await fetch(`${origin}/users`, { method: 'POST', headers, body: '{' })
    t.match([response.status, await response.json()], [400, { errors: { body: [String] } }])
  })
}
