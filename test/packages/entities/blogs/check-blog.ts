import type { Test } from 'tap'
import type { Class } from '../../../../types/class.js'
import { bothWays } from '../../../harness/both-ways.js'
import { assertDocumented } from '../../../harness/contract.js'
import { send } from '../../../harness/send.js'

interface Blog {
  UserController: Class
  PostController: Class
  CommentController: Class
  empty(): Promise<unknown>
  close(): Promise<unknown>
}

const password = 'correct horse'
const kim = { id: 1, createdAt: /^20/, name: 'Kim', email: 'kim@example.com' }
const post = { id: 1, title: 'Hello' }
const storedPost = { ...post, summary: null }
const comment = { id: 1, text: 'Nice' }

/** Each request with what its answer holds at least, and with the relations that it has not loaded. */
const steps: [route: string, body: object | undefined, answer: object, lacks?: string[]][] = [
  ['POST /users', { name: 'Kim', email: kim.email, password }, kim],
  ['POST /posts', { title: 'Hello', authorId: 1 }, post],
  ['POST /comments', { text: 'Nice', postId: 1, authorId: 1 }, comment, ['post', 'author']],
  ['GET /users/{id}', undefined, { ...kim, posts: [storedPost] }],
  ['GET /users', undefined, [kim], ['posts']],
  ['GET /posts/{id}', undefined, { ...storedPost, author: kim, comments: [{ ...comment, author: kim }] }],
  ['GET /posts', undefined, [storedPost], ['author', 'comments']],
  ['GET /comments/{id}', undefined, { ...comment, post: storedPost, author: kim }],
  ['GET /comments', undefined, [{ ...comment, author: kim }], ['post']],
]

/** Creates, gets and lists users, posts and comments, from source and from a manifest. */
export async function checkBlog(t: Test, blog: Blog): Promise<void> {
  t.teardown(blog.close)
  const controllers = [blog.UserController, blog.PostController, blog.CommentController]
  await bothWays(t, { controllers, strict: 'all' }, async (t, app, warnings) => {
    await blog.empty()
    for (const [route, body, answer, lacks = []] of steps) {
      const response = await send(app, route.replace('{id}', '1'), body)
      t.equal(response.statusCode, body ? 201 : 200, route)
      t.match(response.json(), answer, `${route} sends its entities`)
      t.notMatch(response.body, /password|correct horse/, `${route} sends no password`)
      const [first] = [response.json()].flat()
      t.strictSame(
        lacks.filter((name) => name in first),
        [],
        `${route} leaves out what is not loaded`,
      )
      assertDocumented(t, app, route, response)
    }
    const { paths, components } = app.openapi()
    const { CreateUser, ...others } = components!.schemas!
    t.match(JSON.stringify(CreateUser), /password/, 'a request still takes the password')
    t.notMatch(JSON.stringify([paths, others]), /password/, 'no response documents it')
    t.strictSame(warnings, [], 'nothing is reported, at start-up or at a request')
  })
}
