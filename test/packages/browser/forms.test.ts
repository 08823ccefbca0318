import type { Readable } from 'node:stream'
import { buffer } from 'node:stream/consumers'
import {
  type Body,
  type Cookie,
  Count,
  Email,
  Format,
  Get,
  type Header,
  type int,
  Max,
  Min,
  NotBlank,
  Pattern,
  type Query,
  StringLength,
  Url,
} from 'fastify-phalcon-openapi'
import type { Locator } from 'playwright-core'
import t from 'tap'
import { png } from '../../harness/multipart.js'
import { startApp } from '../../harness/start-app.js'
import { launchBrowser, openDocs } from './open-docs.js'
import { execute, tryOut } from './swagger-ui.js'

export class Album {
  caption!: string
  cover!: File
  photos!: File[]
  back?: File
  insert: File | null = null
  extras?: File[]
}

export class Profile {
  @NotBlank() name!: string
  @NotBlank() @StringLength({ min: 10, max: 40 }) motto!: string
  @NotBlank() @StringLength({ max: 2 }) initials!: string
  @NotBlank() @Email() email!: string
  @Url() website!: string
  @Url() @Count({ min: 1 }) links!: string[]
  @Pattern(/^[A-Z]{3}-\d{4}$/) code!: string
  @NotBlank() @Pattern(/^\d{5}$/) zip!: string
  @Format('uuid') key!: string
  @Format('date') born!: string
  @Min(18) @Max(150) age!: int
  visits!: int
  @Min(1) rank!: int
  seen!: Date
  balance!: bigint
  place!: [number, string]
  contact!: { kind: 'phone'; number: string } | { kind: 'none' }
}

const describe = ({ name, size }: File) => `${name} ${size}`

export class AlbumController {
  createAction({ caption, cover, photos, back, insert, extras = [] }: Album) {
    const others = [back, insert, ...extras].flatMap((file) => (file ? [describe(file)] : []))
    return { caption, cover: describe(cover), photos: photos.map(describe), others }
  }
}

export class ProfileController {
  createAction(body: Profile) {
    return body
  }
}

export class Signup {
  name!: string
  age?: int
  tags!: string[]
  address?: { city: string }
}

export class LetterController {
  createAction(
    form: Body<Signup, 'application/x-www-form-urlencoded'>,
    key: Header<string, 'Idempotency-Key'>,
  ) {
    return { form, key }
  }
  tagAction(body: { file: File; tags: string[]; meta: { pages: int } }) {
    return { tags: body.tags, meta: body.meta }
  }
  importAction(csv: Body<string, 'text/csv'>) {
    return { csv }
  }
  hookAction(bytes: Body<Buffer, 'application/json'>) {
    return { text: bytes.toString() }
  }
  async scanAction(scan: Body<Readable, 'image/*'>) {
    return { size: (await buffer(scan)).length }
  }
  async filmAction(film: Body<Readable, 'video/mp4'>) {
    return { size: (await buffer(film)).length }
  }
  @Get('/find/{path*}')
  findAction(path: string, filter: Query<{ status?: string; ids?: int[] }, 'filter'>, cart?: Cookie<string>) {
    return { path, filter, cart }
  }
}

const browser = await launchBrowser(t)
const app = await startApp(t, { controllers: [AlbumController, ProfileController, LetterController] })
const docs = `${await app.listen({ host: '127.0.0.1', port: 0 })}/docs`

t.test('File and File[] have pickers that send', async (t) => {
  const { page, complaints } = await openDocs(t, browser, docs)
  const create = await tryOut(page, 'POST /albums')
  const row = (field: string) => create.locator(`tr[data-property-name="${field}"]`)
  const pick = async (field: string, name: string, side: number) => {
    const bytes = png(side, side)
    await row(field)
      .locator('input[type=file]')
      .last()
      .setInputFiles({ name, mimeType: 'image/png', buffer: bytes })
    return `${name} ${bytes.length}`
  }

  await row('caption').locator('input[type=text]').fill('Zoë at sea')
  const album = {
    caption: 'Zoë at sea',
    cover: await pick('cover', 'cover.png', 10),
    photos: [await pick('photos', 'one.png', 100)],
    others: [] as string[],
  }
  t.strictSame(await execute(create), [201, album], 'one photo, and no optional file')
  await row('photos').getByRole('button', { name: /^Add/ }).click()
  album.photos.push(await pick('photos', 'two.png', 200))
  t.strictSame(await execute(create), [201, album], 'two photos')
  for (const field of ['back', 'insert', 'extras']) album.others.push(await pick(field, `${field}.png`, 300))
  t.strictSame(await execute(create), [201, album], 'the optional files')
  t.strictSame(complaints, [])
})

t.test('the body proposed for a DTO without examples is valid and readable', async (t) => {
  const { page, complaints } = await openDocs(t, browser, docs)
  const [status, answer] = await execute(await tryOut(page, 'POST /profiles'))
  t.equal(status, 201, 'it is accepted', { answer })
  t.hasStrict(answer, { name: 'string', website: 'https://example.com/', visits: 0, rank: 1, balance: '0' })
  t.strictSame(complaints, [])
})

const fieldOf = (operation: Locator, name: string) =>
  operation.locator(`tr[data-property-name="${name}"], tr[data-param-name="${name}"]`)

async function fillList(operation: Locator, name: string, [first, second]: [string, string]): Promise<void> {
  const row = fieldOf(operation, name)
  await row.locator('input[type=text]').fill(first)
  await row.getByRole('button', { name: /^Add/ }).click()
  await row.locator('input[type=text]').nth(1).fill(second)
}

const image = { name: 'a.png', mimeType: 'image/png', buffer: png(50, 50) }

t.test('a header and a form are sent', async (t) => {
  const { page, complaints } = await openDocs(t, browser, docs)
  const create = await tryOut(page, 'POST /letters')
  await fieldOf(create, 'Idempotency-Key').locator('input').fill('key 1')
  await fieldOf(create, 'name').locator('input[type=text]').fill('Zoë & co')
  await fieldOf(create, 'age').locator('input[type=text]').fill('')
  await fillList(create, 'tags', ['red', 'blue, dark'])
  await fieldOf(create, 'address').locator('textarea').fill('{"city":"Köln"}')
  const form = { name: 'Zoë & co', tags: ['red', 'blue, dark'], address: { city: 'Köln' } }
  t.strictSame(await execute(create), [201, { form, key: 'key 1' }])

  const tag = await tryOut(page, 'POST /letters/tag')
  await fieldOf(tag, 'file').locator('input[type=file]').setInputFiles(image)
  await fillList(tag, 'tags', ['red', 'blue'])
  t.strictSame(
    await execute(tag),
    [200, { tags: ['red', 'blue'], meta: { pages: 0 } }],
    'a list beside a file',
  )
  t.strictSame(complaints, [])
})

t.test('text, exact bytes and a stream are sent', async (t) => {
  const { page, complaints } = await openDocs(t, browser, docs)
  for (const [action, text, answer] of [
    ['import', 'a,b\n1,2', { csv: 'a,b\n1,2' }],
    ['hook', '{ "a":  1 }', { text: '{ "a":  1 }' }],
  ] as const) {
    const operation = await tryOut(page, `POST /letters/${action}`)
    await operation.locator('textarea.body-param__text').fill(text)
    t.strictSame(await execute(operation), [200, answer], action)
  }
  for (const action of ['scan', 'film']) {
    const operation = await tryOut(page, `POST /letters/${action}`)
    await operation.locator('input[type=file]').setInputFiles(image)
    t.strictSame(await execute(operation), [200, { size: image.buffer.length }], action)
  }
  t.strictSame(complaints, [])
})

t.test('the rest of a path, a nested query and a cookie are sent', async (t) => {
  const { page, complaints } = await openDocs(t, browser, docs)
  const find = await tryOut(page, 'GET /letters/find/{path}')
  await fieldOf(find, 'path').locator('input').fill('a/b c.txt')
  await fieldOf(find, 'filter').locator('textarea').fill('{"status":"open","ids":[1,2]}')
  await fieldOf(find, 'cart').locator('input').fill('a b;c')
  const filter = { status: 'open', ids: [1, 2] }
  t.strictSame(await execute(find), [200, { path: 'a/b c.txt', filter, cart: 'a b;c' }])
  t.strictSame(await page.context().cookies(), [], 'the cookie does not stay')
  t.strictSame(complaints, [])
})
