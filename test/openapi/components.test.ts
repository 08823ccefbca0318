import t from 'tap'
import type { int, Page } from 'fastify-phalcon-openapi'
import { assertDocumented } from '../harness/contract.js'
import { bodySchemaOf, fieldsOf, refTo, resolveRef, responseSchemaOf } from '../harness/document.js'
import { errorsOf, send } from '../harness/send.js'
import { startApp } from '../harness/start-app.js'
import type { Item as LibraryItem } from './fixtures/library/item.js'
import type { Item as ShopItem } from './fixtures/shop/item.js'

/** Someone who signed up. */
export class User {
  /** What others see. */
  name!: string
  /**
   * @example "Likes tea"
   * @example "Likes coffee"
   */
  bio!: string | null
  /** @example 42 */
  age: int = 18
  /** @deprecated Use name. */
  nick?: string
  joined?: Date
  boss?: User | null
}

export class Comment {
  replies!: Comment[]
}

export interface Book {
  title: string
}
export interface Wrapper<Value> {
  value: Value
}
export class Größe {
  eu!: int
}
export class Grüße {
  to!: string
}
export interface 名前 {
  family: string
}
export interface ErrorResponse {
  mine: boolean
}

export interface Cat {
  kind: 'cat'
  lives: int
}
export interface Dog {
  kind: 'dog'
  tricks: string[]
}
export type Pet = Cat | Dog

export class UserController {
  createAction(body: User) {
    return body
  }
  patchAction(id: int, _body: Partial<User>) {
    void id
  }
  listAction(): Page<User> {
    return { data: [], total: 0, page: 1, per_page: 1 }
  }
}

export class ShopController {
  createAction(body: ShopItem) {
    return body
  }
}

export class LibraryController {
  createAction(body: LibraryItem) {
    return body
  }
}

export class NameController {
  commentAction(_body: Comment) {}
  petAction(_body: Pet) {}
  bookAction(_body: Wrapper<Book>) {}
  booksAction(_body: Wrapper<Book[]>) {}
  lettersAction(_body: Wrapper<'a' | 'b'>) {}
  signsAction(_body: Wrapper<'+' | '-'>) {}
  otherSignsAction(_body: Wrapper<'*' | '/'>) {}
  sizeAction(_body: Größe) {}
  greetingsAction(_body: Grüße) {}
  familyAction(_body: 名前) {}
  mineAction(_body: ErrorResponse) {}
}

const controllers = [UserController, ShopController, LibraryController, NameController]

t.test('components', async (t) => {
  const app = await startApp(t, { controllers })
  const document = app.openapi()
  const { schemas } = document.components

  await t.test('a response requires all that is always sent, and the request keeps the name', async (t) => {
    t.strictSame(bodySchemaOf(document, 'POST /users'), refTo('User'))
    t.strictSame(responseSchemaOf(document, 'POST /users', 201), refTo('UserOutput'))
    t.strictSame(schemas.UserOutput.required, ['name', 'bio', 'age'])
    t.strictSame(schemas.UserOutput.properties.boss.anyOf[0], refTo('UserOutput'))
    t.strictSame(schemas.User.properties.boss.anyOf[0], refTo('User'))
    t.strictSame(schemas.PageOfUser.properties.data.items, refTo('UserOutput'))
    t.strictSame(schemas.User.required, ['name'])
    t.strictSame(Object.keys(schemas.User.properties), ['name', 'bio', 'age', 'nick', 'joined', 'boss'])
  })

  await t.test('docblocks and defaults describe the fields', async (t) => {
    t.equal(schemas.User.description, 'Someone who signed up.')
    t.hasStrict(schemas.User.properties, {
      name: { type: 'string', description: 'What others see.' },
      bio: { type: ['string', 'null'], examples: ['Likes tea', 'Likes coffee'] },
      age: { type: 'integer', default: 18, examples: [42] },
      nick: { deprecated: true },
      joined: { type: 'string', format: 'date-time' },
    })
    t.notMatch(JSON.stringify(document), '"nullable"')
  })

  await t.test('generic types read as words', async (t) => {
    t.strictSame(responseSchemaOf(document, 'GET /users'), refTo('PageOfUser'))
    t.strictSame(bodySchemaOf(document, 'PATCH /users/{id}'), refTo('PartialUser'))
    t.strictSame(schemas.PartialUser.required ?? [], [])
    t.equal(schemas.PartialUser.properties.age.default, undefined, 'Partial publishes no default')
  })

  await t.test('two classes of one name are two components, each with its own rules', async (t) => {
    t.strictSame(fieldsOf(document, bodySchemaOf(document, 'POST /shops')), ['price'])
    t.strictSame(fieldsOf(document, bodySchemaOf(document, 'POST /libraries')), ['title'])
    t.strictSame(errorsOf(await send(app, 'POST /shops', { price: 0 })), ['price must be at least 1'])
    t.strictSame(errorsOf(await send(app, 'POST /libraries', { title: '' })), ['title must not be blank'])
  })

  await t.test('a recursive class is one component that refers to itself', async (t) => {
    t.strictSame(
      Object.keys(schemas).filter((name) => name.includes('Comment')),
      ['Comment'],
    )
    t.strictSame(schemas.Comment.properties.replies.items, refTo('Comment'))
  })

  await t.test('every name is legal and distinct', async (t) => {
    const actions = [
      'book',
      'books',
      'letters',
      'signs',
      'other-signs',
      'size',
      'greetings',
      'family',
      'mine',
    ]
    const refs = actions.map((action) => bodySchemaOf(document, `POST /names/${action}`).$ref)
    for (const ref of refs) t.match(ref, /^#\/components\/schemas\/[\w.-]+$/)
    t.equal(new Set(refs).size, actions.length)
  })

  await t.test("a user's ErrorResponse does not replace ours", async (t) => {
    t.strictSame(fieldsOf(document, bodySchemaOf(document, 'POST /names/mine')), ['mine'])
    t.strictSame(fieldsOf(document, responseSchemaOf(document, 'POST /names/mine', 'default')), [
      'code',
      'message',
    ])
    assertDocumented(t, app, 'PATCH /users/{id}', await send(app, 'PATCH /users/x', {}))
  })

  await t.test('a discriminated union is oneOf with a discriminator', async (t) => {
    const { oneOf, discriminator } = resolveRef(document, bodySchemaOf(document, 'POST /names/pet'))
    t.strictSame(oneOf, [refTo('Cat'), refTo('Dog')])
    t.strictSame(discriminator, {
      propertyName: 'kind',
      mapping: { cat: refTo('Cat').$ref, dog: refTo('Dog').$ref },
    })
  })

  await t.test('the document is built once, and is the same bytes in the next app', async (t) => {
    t.equal(app.openapi(), document)
    t.equal(JSON.stringify((await startApp(t, { controllers })).openapi()), JSON.stringify(document))
    t.notMatch(JSON.stringify(document), process.cwd())
  })

  await t.test('names do not depend on the order of the controllers', async (t) => {
    const reversed = await startApp(t, { controllers: controllers.toReversed() })
    t.strictSame(reversed.openapi().components.schemas, schemas)
  })
})
