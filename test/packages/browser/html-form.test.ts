import { type Body, Email, Format, type int, Url } from 'fastify-phalcon-openapi'
import t from 'tap'
import { startApp } from '../../harness/start-app.js'
import { launchBrowser } from './open-docs.js'

export class Booking {
  name!: string
  terms!: true
  news = false
  breakfast!: boolean
  parking!: boolean
  room!: 'single' | 'double'
  view?: 'sea' | 'park'
  floors: int[] = []
  extras: string[] = []
  @Email() email?: string
  @Url() website?: string
  guests?: int
  note?: string
  @Format('date') arrival!: string
  @Format('date') departure?: string
  children!: { name: string; age?: int; cot: boolean }[]
}

export class BookingWithFiles extends Booking {
  passport?: File
  photos?: File[]
}

export class BookingController {
  createAction(body: Body<Booking, 'application/x-www-form-urlencoded'>) {
    return body
  }
  uploadAction({ passport, photos, ...booking }: BookingWithFiles) {
    return { ...booking, hasFiles: passport !== undefined || photos !== undefined }
  }
  listAction(query: Booking) {
    return { query }
  }
}

const pageOf = (attributes: string) => `<!doctype html><meta charset="utf-8"><form ${attributes}>
  <input name="name" value="Zoë & co">
  <input type="checkbox" name="terms" checked> <input type="checkbox" name="news">
  <input type="hidden" name="breakfast" value="0"><input type="checkbox" name="breakfast" value="1" checked>
  <input type="hidden" name="parking" value="0"><input type="checkbox" name="parking" value="1">
  <input type="radio" name="room" value="single"><input type="radio" name="room" value="double" checked>
  <input type="radio" name="view" value="sea"><input type="radio" name="view" value="park">
  <select name="floors" multiple><option selected>1<option>2<option selected>3</select>
  <select name="extras[]" multiple><option selected>towels, large<option>soap</select>
  <input type="email" name="email"> <input type="url" name="website"> <input type="number" name="guests">
  <textarea name="note"></textarea>
  <input type="date" name="arrival" value="2027-04-03"> <input type="date" name="departure">
  <input name="children[0][name]" value="Kim"> <input type="number" name="children[0][age]">
  <input type="hidden" name="children[0][cot]" value="0"><input type="checkbox" name="children[0][cot]" checked>
  <input type="file" name="passport"> <input type="file" name="photos" multiple>
  <button>Book</button>
</form>`

const booking = {
  name: 'Zoë & co',
  terms: true,
  news: false,
  breakfast: true,
  parking: false,
  room: 'double',
  floors: [1, 3],
  extras: ['towels, large'],
  note: '',
  arrival: '2027-04-03',
  children: [{ name: 'Kim', cot: true }],
}

const forms: [attributes: string, answer: object][] = [
  ['method="post" action="/bookings"', booking],
  ['method="post" action="/bookings/upload" enctype="multipart/form-data"', { ...booking, hasFiles: false }],
  ['method="get" action="/bookings"', { query: booking }],
]

const browser = await launchBrowser(t)
const app = await startApp(
  t,
  { controllers: [BookingController] },
  {
    after(host) {
      for (const [index, [attributes]] of forms.entries())
        host.get(`/form-${index}`, (_request, reply) => reply.type('text/html').send(pageOf(attributes)))
    },
  },
)
const origin = await app.listen({ host: '127.0.0.1', port: 0 })

t.test('an HTML form arrives as its types', async (t) => {
  const page = await browser.newPage()
  for (const [index, [attributes, answer]] of forms.entries()) {
    await page.goto(`${origin}/form-${index}`)
    const answered = page.waitForResponse(/\/bookings/)
    await page.getByRole('button', { name: 'Book' }).click()
    t.strictSame(await (await answered).json(), answer, attributes)
  }
})
