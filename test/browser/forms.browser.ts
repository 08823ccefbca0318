import {
  Count,
  Email,
  Format,
  type int,
  Max,
  Min,
  NotBlank,
  Pattern,
  StringLength,
  Url,
} from 'fastify-phalcon-openapi'
import t from 'tap'
import { png } from '../harness/multipart.js'
import { startApp } from '../harness/start-app.js'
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

const browser = await launchBrowser(t)
const app = await startApp(t, { controllers: [AlbumController, ProfileController] })
const docs = `${await app.listen({ host: '127.0.0.1', port: 0 })}/docs`

t.test('File and File[] have pickers that send', async (t) => {
  const { page, complaints } = await openDocs(t, browser, docs)
  const create = await tryOut(page, 'POST /albums')
  const row = (field: string) => create.locator(`tr[data-property-name="${field}"]`)
  const pick = async (field: string, name: string, side: number) => {
    const buffer = png(side, side)
    await row(field).locator('input[type=file]').last().setInputFiles({ name, mimeType: 'image/png', buffer })
    return `${name} ${buffer.length}`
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
