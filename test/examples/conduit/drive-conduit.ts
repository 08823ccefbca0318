import { SignJWT } from 'jose'
import type { Test } from 'tap'
import { answerOf } from '../answer-of.js'
import { type ApiClient, createClient, type PartialArticleText, unwrap } from '../clients/conduit.js'

const password = 'correct horse battery'
const refusal = (status: number, ...body: string[]) => [status, { errors: { body } }]
const profile = (username: string, following = false) => ({ username, bio: '', image: '', following })
const at = ({ slug }: { slug: string }) => ({ path: { slug } })
const of = (username: string) => ({ path: { username } })

async function titlesOf(call: ReturnType<ApiClient['listArticles' | 'listArticleFeed']>) {
  const { articles, articlesCount } = unwrap(await call)
  return [articles.map(({ title }) => title), articlesCount]
}

/** Uses all 19 operations of a Conduit that listens, and whose database is empty. */
export async function driveConduit(t: Test, baseUrl: string) {
  const as = (token?: string) =>
    createClient({ baseUrl, headers: { authorization: token && `Token ${token}` } })
  const guest = as()
  const signUp = (username: string, email = `${username}@example.com`) =>
    guest.createUser({ body: { user: { username, email, password } } })
  const logIn = (email: string, password: string) => guest.loginUser({ body: { user: { email, password } } })

  const signedUp = await signUp('kim')
  const { user } = unwrap(signedUp)
  t.strictSame(
    [signedUp.status, { ...user, token: typeof user.token }],
    [201, { username: 'kim', email: 'kim@example.com', bio: '', image: '', token: 'string' }],
    'sign-up',
  )
  const kim = as(user.token)
  const lee = as(unwrap(await signUp('lee')).user.token)
  const publish = async (by: ApiClient, title: string, tagList: string[]) => {
    const result = await by.createArticle({
      body: { article: { title, description: 'About', body: 'Text', tagList } },
    })
    t.equal(result.status, 201, `${title} is published`)
    return unwrap(result).article
  }

  const soup = await publish(kim, 'Crème soup', ['winter', 'food', 'winter'])
  const bread = await publish(kim, 'Bread', ['food'])
  const skis = await publish(lee, 'Skis', ['winter', 'sport'])

  await t.test('accounts', async (t) => {
    t.strictSame(
      await answerOf(signUp('kim')),
      refusal(422, 'username is already taken', 'email is already taken'),
    )
    t.strictSame(
      await answerOf(signUp('zoe', 'zoe')),
      refusal(422, 'user.email must be a valid email address'),
    )
    // @ts-expect-error The body needs a user.
    t.strictSame(await answerOf(guest.createUser({ body: {} })), refusal(422, 'user is required'))
    const wrong = refusal(401, 'wrong email or password')
    t.strictSame(await answerOf(logIn('kim@example.com', 'wrong')), wrong)
    t.strictSame(await answerOf(logIn('nobody@example.com', password)), wrong)

    const zoe = as(unwrap(await signUp('zoe')).user.token)
    const change = (user: object) => answerOf(zoe.updateCurrentUser({ body: { user } }))
    const changes = {
      username: 'zoë',
      email: 'z@example.com',
      bio: 'Hello',
      image: 'https://example.com/z.png',
    }
    t.hasStrict(await change({ ...changes, password: 'another long one', id: 1 }), [200, { user: changes }])
    t.equal((await logIn('z@example.com', password)).status, 401, 'the old password is gone')
    const loggedIn = await logIn('z@example.com', 'another long one')
    t.equal(loggedIn.status, 200)
    t.hasStrict(await answerOf(as(unwrap(loggedIn).user.token).getCurrentUser()), [200, { user: changes }])
    t.hasStrict(await answerOf(guest.getProfile(of('zoë'))), [200, { profile: { bio: 'Hello' } }])
    t.strictSame(await change({ username: 'kim' }), refusal(422, 'username is already taken'))
    t.strictSame(await change({}), refusal(422, 'user must have a field to change'))
    t.hasStrict(await answerOf(kim.getCurrentUser()), [200, { user: { username: 'kim' } }])
  })

  await t.test('tokens', async (t) => {
    const guarded = [
      'getCurrentUser',
      'updateCurrentUser',
      'listArticleFeed',
      'createArticle',
      'updateArticle',
      'deleteArticle',
      'addComment',
      'deleteComment',
      'favoriteArticle',
      'unfavoriteArticle',
      'followProfile',
      'unfollowProfile',
    ] as const
    const input = { path: { slug: soup.slug, id: 1, username: 'kim' } }
    for (const name of guarded)
      t.strictSame(await answerOf(guest[name](input as never)), refusal(401, 'Unauthorized'), name)

    const foreign = await new SignJWT()
      .setProtectedHeader({ alg: 'HS256' })
      .setSubject('1')
      .sign(new Uint8Array(32))
    const invalid = refusal(401, 'the token is invalid or has expired')
    for (const token of ['nonsense', foreign]) {
      t.strictSame(await answerOf(as(token).getCurrentUser()), invalid)
      t.strictSame(await answerOf(as(token).listArticles()), invalid)
    }
  })

  await t.test('an article', async (t) => {
    const { slug, createdAt, updatedAt, ...rest } = soup
    t.match(slug, /^creme-soup-\w+$/)
    const sent = await (await fetch(`${baseUrl}/articles/${slug}`)).text()
    for (const [name, moment] of Object.entries({ createdAt, updatedAt }))
      t.match(sent, `"${name}":"${moment.toISOString()}"`, 'a time is sent in UTC, with milliseconds')
    const text = { title: 'Crème soup', description: 'About', body: 'Text', tagList: ['food', 'winter'] }
    t.strictSame(rest, { ...text, favorited: false, favoritesCount: 0, author: profile('kim') })
    t.strictSame(await answerOf(guest.getArticle(at(soup))), [200, { article: soup }])
    t.strictSame(await answerOf(guest.listTags()), [200, { tags: ['food', 'sport', 'winter'] }])
    // @ts-expect-error An article needs a description.
    const untitled = kim.createArticle({ body: { article: { title: ' ', body: 'Text' } } })
    t.strictSame(
      await answerOf(untitled),
      refusal(422, 'article.title must not be blank', 'article.description is required'),
    )
  })

  await t.test('following', async (t) => {
    const seen = (username: string, following = false) => [200, { profile: profile(username, following) }]
    t.strictSame(await titlesOf(lee.listArticleFeed()), [[], 0])
    for (const time of ['once', 'twice'])
      t.strictSame(await answerOf(lee.followProfile(of('kim'))), seen('kim', true), time)
    t.strictSame(await answerOf(lee.getProfile(of('kim'))), seen('kim', true))
    t.strictSame(await answerOf(guest.getProfile(of('kim'))), seen('kim'))
    t.strictSame(await answerOf(kim.getProfile(of('lee'))), seen('lee'), 'it goes one way')
    t.strictSame(await titlesOf(lee.listArticleFeed()), [['Bread', 'Crème soup'], 2])
    t.strictSame(await titlesOf(lee.listArticleFeed({ query: { limit: 1, offset: 1 } })), [['Crème soup'], 2])
    t.strictSame(
      unwrap(await lee.listArticles()).articles.map(({ author }) => author.following),
      [false, true, true],
    )
    for (const time of ['once', 'twice'])
      t.strictSame(await answerOf(lee.unfollowProfile(of('kim'))), seen('kim'), time)
    t.strictSame(await titlesOf(lee.listArticleFeed()), [[], 0])
    for (const name of ['getProfile', 'followProfile', 'unfollowProfile'] as const)
      t.strictSame(await answerOf(lee[name](of('x'))), refusal(404, 'no such user'), name)
  })

  await t.test('favorites', async (t) => {
    const seen = (favorited: boolean, favoritesCount: number) => [
      200,
      { article: { ...soup, favorited, favoritesCount } },
    ]
    t.strictSame(await answerOf(lee.favoriteArticle(at(soup))), seen(true, 1))
    t.strictSame(await answerOf(kim.getArticle(at(soup))), seen(false, 1))
    const atOnce = await Promise.all([kim, lee, kim, kim, lee, kim].map((by) => by.favoriteArticle(at(soup))))
    t.strictSame(
      atOnce.map(({ status }) => status),
      Array(6).fill(200),
    )
    t.strictSame(await answerOf(kim.getArticle(at(soup))), seen(true, 2), 'each user counts once')
    for (const time of ['once', 'twice'])
      t.strictSame(await answerOf(kim.unfavoriteArticle(at(soup))), seen(false, 1), time)
  })

  await t.test('filters and paging', async (t) => {
    const lists = [
      [{}, ['Skis', 'Bread', 'Crème soup'], 3],
      [{ tag: 'winter' }, ['Skis', 'Crème soup'], 2],
      [{ author: 'kim' }, ['Bread', 'Crème soup'], 2],
      [{ favorited: 'lee' }, ['Crème soup'], 1],
      [{ author: 'kim', tag: 'winter' }, ['Crème soup'], 1],
      [{ favorited: 'kim' }, [], 0],
      [{ author: 'x' }, [], 0],
      [{ tag: '\0' }, [], 0],
      [{ limit: 2 }, ['Skis', 'Bread'], 3],
      [{ limit: 2, offset: 2 }, ['Crème soup'], 3],
      [{ offset: Number.MAX_SAFE_INTEGER }, [], 3],
    ] as const
    for (const [query, ...expected] of lists)
      t.strictSame(await titlesOf(guest.listArticles({ query })), expected, JSON.stringify(query))
    const { body: _, ...preview } = skis
    t.strictSame(
      await answerOf(guest.listArticles({ query: { limit: 1 } })),
      [200, { articles: [preview], articlesCount: 3 }],
      'a list has no bodies',
    )
    t.strictSame(
      await answerOf(guest.listArticles({ query: { offset: -1, limit: 0 } })),
      refusal(422, 'offset must be at least 0', 'limit must be at least 1'),
    )
    t.strictSame(
      await answerOf(kim.listArticleFeed({ query: { limit: 101 } })),
      refusal(422, 'limit must be at most 100'),
    )
  })

  await t.test('comments', async (t) => {
    const add = (by: ApiClient, body: string) => by.addComment({ ...at(soup), body: { comment: { body } } })
    const remove = (by: ApiClient, { slug }: typeof soup, id: number) =>
      answerOf(by.deleteComment({ path: { slug, id } }))
    const added = await add(lee, 'Tasty')
    const { comment } = unwrap(added)
    t.strictSame(
      [added.status, Object.keys(comment).toSorted()],
      [200, ['author', 'body', 'createdAt', 'id', 'updatedAt']],
    )
    t.hasStrict(comment, { body: 'Tasty', author: profile('lee') })
    const { comment: reply } = unwrap(await add(kim, 'Thanks'))
    t.strictSame(await answerOf(guest.listComments(at(soup))), [200, { comments: [comment, reply] }])
    t.strictSame(await answerOf(add(lee, '')), refusal(422, 'comment.body must not be blank'))
    t.strictSame(await remove(kim, soup, comment.id), refusal(403, 'only its author may delete a comment'))
    t.strictSame(await remove(lee, bread, comment.id), refusal(404, 'no such comment'))
    t.strictSame(await remove(lee, soup, 99999999999), refusal(404, 'no such comment'))
    t.strictSame(await remove(lee, soup, comment.id), [204, undefined])
    t.strictSame(await answerOf(lee.listComments(at(soup))), [200, { comments: [reply] }])
  })

  await t.test('editing and deleting', async (t) => {
    const edit = (by: ApiClient, article: PartialArticleText) =>
      by.updateArticle({ ...at(soup), body: { article } })
    const notYours = refusal(403, 'only its author may change an article')
    t.strictSame(await answerOf(edit(lee, { body: 'Mine' })), notYours)
    t.strictSame(await answerOf(lee.deleteArticle(at(soup))), notYours)
    t.strictSame(await answerOf(edit(kim, { title: '' })), refusal(422, 'article.title must not be blank'))
    const { slug, createdAt } = soup
    t.hasStrict(await answerOf(edit(kim, { body: 'More' })), [
      200,
      { article: { slug, createdAt, body: 'More' } },
    ])
    const { article } = unwrap(await edit(kim, { title: 'Bread' }))
    t.match(article, { slug: /^bread-/, title: 'Bread', body: 'More' })
    t.not(article.slug, bread.slug, 'two articles may share a title')
    t.ok(article.updatedAt > soup.updatedAt)

    t.strictSame(
      await answerOf(kim.deleteArticle(at(article))),
      [204, undefined],
      'with its comment and its favorite',
    )
    t.strictSame(await answerOf(lee.deleteArticle(at(skis))), [204, undefined])
    t.strictSame(await answerOf(guest.listTags()), [200, { tags: ['food'] }])
    const needArticle = [
      'getArticle',
      'deleteArticle',
      'listComments',
      'deleteComment',
      'favoriteArticle',
      'unfavoriteArticle',
      'updateArticle',
      'addComment',
    ] as const
    const input = { path: { slug: article.slug, id: 1 }, body: { article: {}, comment: { body: 'Late' } } }
    for (const name of needArticle)
      t.strictSame(await answerOf(kim[name](input)), refusal(404, 'no such article'), name)
  })

  await t.test('a body that is no JSON is refused in the same form', async (t) => {
    const headers = { 'content-type': 'application/json' }
    const response = await fetch(`${baseUrl}/users`, { method: 'POST', headers, body: '{' })
    t.match([response.status, await response.json()], [400, { errors: { body: [String] } }])
  })
}
