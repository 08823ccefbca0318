import multipart from '@fastify/multipart'
import t from 'tap'
import { Count, FileUpload, Min, NotBlank, type int } from 'fastify-phalcon-openapi'
import { bodySchemaOf, operationOf, resolveRef } from '../../harness/document.js'
import { png, upload, type Part } from '../../harness/multipart.js'
import { answerOf, assertBlames, errorsOf, send } from '../../harness/send.js'
import { startApp } from '../../harness/start-app.js'

let received: any

export class Place {
  @NotBlank() city!: string
}

export class NewAlbum {
  @Count({ max: 3 }) photos!: File[]
  @NotBlank() caption!: string
  cover?: File
  @Min(1) rank?: int
  shared: boolean = false
  tags?: string[]
  place?: Place
}

export class NewAvatar {
  @FileUpload({ maxSize: '1K', allowedTypes: ['image/png'], maxResolution: '8x8' }) avatar!: File
}

export class NewSlides {
  @FileUpload({ allowedTypes: ['image/png'] }) slides!: File[]
}

export class AlbumController {
  createAction(body: NewAlbum) {
    received = body
  }
  avatarAction(body: NewAvatar) {
    received = body
  }
  slidesAction(body: NewSlides) {
    received = body
  }
  renameAction(name: string) {
    return { name }
  }
}

const image = (name = 'a.png', bytes = png(4, 4), type = 'image/png') => new File([bytes], name, { type })
const disguised = image('a.png', Buffer.from('Just some text'))
const photo: Part = ['photos', image()]
const caption: Part = ['caption', 'Zoë at sea']

t.test('uploads', async (t) => {
  const app = await startApp(t, { controllers: [AlbumController] })

  await t.test('one file or two arrive as an array of web Files', async (t) => {
    for (const names of [['Größe.png'], ['a.png', 'b.png']]) {
      const response = await upload(app, '/albums', [
        ...names.map((name): Part => ['photos', image(name)]),
        caption,
      ])
      t.equal(response.statusCode, 201)
      t.ok(received instanceof NewAlbum)
      t.ok(received.photos.every((each) => each instanceof File))
      t.strictSame(
        received.photos.map((each) => each.name),
        names,
      )
      t.strictSame(Buffer.from(await received.photos[0].arrayBuffer()), png(4, 4))
      t.strictSame(Object.keys(received).toSorted(), ['caption', 'photos', 'shared'])
    }
  })

  await t.test('other parts are read like query values, and objects as JSON', async (t) => {
    const parts: Part[] = [
      ['rank', '2'],
      ['shared', '1'],
      ['tags', 'sea'],
      ['place', '{"city":"Leeds","x":1}'],
      ['admin', '1'],
      ['stray', image()],
    ]
    t.strictSame(errorsOf(await upload(app, '/albums', [photo, caption, ...parts])), [])
    const { photos: _photos, place, ...rest } = received
    t.strictSame(rest, { caption: 'Zoë at sea', rank: 2, shared: true, tags: ['sea'] })
    t.strictSame(place, Object.assign(new Place(), { city: 'Leeds' }))
  })

  await t.test('a picker left empty, as a browser sends it, is an absent file', async (t) => {
    t.strictSame(
      errorsOf(await upload(app, '/albums', [photo, caption, ['cover', new File([], '')], ['rank', '']])),
      [],
    )
    t.strictSame(Object.keys(received).toSorted(), ['caption', 'photos', 'shared'])
  })

  await t.test('a bad part is a 422 that names it', async (t) => {
    t.strictSame(errorsOf(await upload(app, '/albums', [['rank', '0']])), [
      'photos is required',
      'caption is required',
      'rank must be at least 1',
    ])
    const cases: [title: string, field: string, parts: Part[]][] = [
      ['text for a file', 'photos', [['photos', 'a.png'], caption]],
      ['a file for text', 'caption', [photo, ['caption', image()]]],
      ['two files for one', 'cover', [photo, caption, ['cover', image()], ['cover', image()]]],
      ['more files than @Count allows', 'photos', [photo, photo, photo, photo, caption]],
      ['a hexadecimal number', 'rank', [photo, caption, ['rank', '0x10']]],
      ['broken JSON', 'place', [photo, caption, ['place', '{']]],
      ['a nested rule', 'place.city', [photo, caption, ['place', '{"city":" "}']]],
    ]
    for (const [title, field, parts] of cases)
      assertBlames(t, await upload(app, '/albums', parts), field, title)
  })

  await t.test('@FileUpload judges the real bytes', async (t) => {
    const cases: [title: string, file: File, error?: string][] = [
      ['an image at the largest resolution passes', image('a.png', png(8, 8))],
      ['a PNG that claims to be text passes', image('a.txt', png(2, 2), 'text/plain')],
      ['text renamed to .png is refused', disguised, 'avatar must be a file of type: image/png'],
      ['a wide image is refused', image('a.png', png(9, 1)), 'avatar must be at most 8x8 pixels'],
      ['a tall image is refused', image('a.png', png(1, 9)), 'avatar must be at most 8x8 pixels'],
    ]
    for (const [title, file, error] of cases) {
      t.equal(errorsOf(await upload(app, '/albums/avatar', [['avatar', file]]))[0], error, title)
    }
    const heavy = await upload(app, '/albums/avatar', [
      ['avatar', image('a.png', Buffer.concat([png(2, 2), Buffer.alloc(1024)]))],
    ])
    t.match(heavy, { statusCode: /^(413|422)$/, body: 'avatar' }, 'a file over maxSize is refused by name')
    assertBlames(
      t,
      await upload(app, '/albums/slides', [
        ['slides', image()],
        ['slides', disguised],
      ]),
      'slides[1]',
      'each file of an array is judged',
    )
  })

  await t.test("a file's type comes from its content", async (t) => {
    await upload(app, '/albums', [
      ['photos', image('a.txt', png(2, 2), 'text/plain')],
      ['photos', disguised],
      caption,
    ])
    t.equal(received.photos[0].type, 'image/png')
    t.not(received.photos[1].type, 'image/png')
  })

  await t.test('JSON is a 415 that names multipart/form-data', async (t) => {
    t.match(answerOf(await send(app, 'POST /albums', { caption: 'a' })), [
      415,
      { message: 'multipart/form-data' },
    ])
  })

  await t.test('the document has what a file picker needs', async (t) => {
    const document = app.openapi()
    t.strictSame(Object.keys(operationOf(document, 'POST /albums').requestBody.content), [
      'multipart/form-data',
    ])
    const { properties, required } = resolveRef(
      document,
      bodySchemaOf(document, 'POST /albums', 'multipart/form-data'),
    )
    const binary = { type: 'string', format: 'binary' }
    t.hasStrict(properties, { photos: { type: 'array', items: binary }, cover: binary })
    t.strictSame(required, ['photos', 'caption'])
  })
})

for (const order of ['before', 'after']) {
  t.test(`a host's own @fastify/multipart, registered ${order} the plugin, keeps its settings`, async (t) => {
    const host = async (app) => {
      await app.register(multipart, { attachFieldsToBody: 'keyValues', limits: { files: 1 } })
      app.post('/host', { schema: { hide: true } }, async (request) => ({
        bytes: request.body.photos.length,
        caption: request.body.caption,
      }))
    }
    const app = await startApp(t, { controllers: [AlbumController] }, { [order]: host })
    t.strictSame((await upload(app, '/host', [photo, caption])).json(), {
      bytes: png(4, 4).length,
      caption: caption[1],
    })
    t.strictSame(errorsOf(await upload(app, '/albums', [photo, photo, caption])), [])
    t.strictSame(
      received.photos.map((each) => each instanceof File),
      [true, true],
    )
    t.equal((await upload(app, '/albums/rename', [['name', 'a']])).statusCode, 415)
  })
}
