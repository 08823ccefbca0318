import t from 'tap'
import type { int } from 'fastify-phalcon-openapi'
import { assertDocumented } from '../../harness/contract.js'
import { answerOf, errorsOf, send, sendRaw } from '../../harness/send.js'
import { startApp } from '../../harness/start-app.js'
import type { CreateOrderRequest } from '../fixtures/shop.js'

export class Tree {
  child?: Tree
  extra?: unknown
}

export class NoteController {
  createAction(body: { text: string }) {
    return body
  }
  deleteAction(_id: int) {}
  pingAction() {}
  maybeAction(body?: { text: string }) {
    return { sent: body !== undefined }
  }
  treeAction(_body: Tree) {}
  orderAction(_body: CreateOrderRequest) {}
}

const json = '{\r\n  "text": "Zoë"\r\n}\r\n'
const utf16le = (text: string) => Buffer.from(text, 'utf16le')
const charset = (name?: string) => ({ 'content-type': `application/json${name ? `; charset=${name}` : ''}` })

const readable: [title: string, bytes: Buffer, charset?: string][] = [
  ['UTF-8 with CRLF', Buffer.from(json)],
  ['UTF-8, declared in quotes and capitals', Buffer.from(json), '"UTF-8"'],
  ['UTF-8 with a byte-order mark', Buffer.from(`\ufeff${json}`)],
  ['UTF-16LE with a byte-order mark', utf16le(`\ufeff${json}`)],
  ['UTF-16BE with a byte-order mark', utf16le(`\ufeff${json}`).swap16()],
  ['UTF-16BE with a mark, declared as utf-16', utf16le(`\ufeff${json}`).swap16(), 'utf-16'],
  ['declared UTF-16LE', utf16le(json), 'utf-16le'],
  ['declared Latin-1', Buffer.from(json, 'latin1'), 'iso-8859-1'],
]

const undecodable: [title: string, bytes: Buffer, charset?: string][] = [
  ['undeclared Latin-1', Buffer.from(json, 'latin1')],
  ['Latin-1 declared as UTF-8', Buffer.from(json, 'latin1'), 'utf-8'],
  ['UTF-16 cut in the middle of a unit', utf16le(`\ufeff${json}`).subarray(0, -1)],
  ['UTF-16 with half a surrogate pair', utf16le('\ufeff{"text":"\ud83d"}')],
]

t.test('reading a body', async (t) => {
  const app = await startApp(t, { controllers: [NoteController] })

  await t.test('a byte-order mark and a declared charset are honoured', async (t) => {
    for (const [title, bytes, name] of readable) {
      t.strictSame(
        answerOf(await sendRaw(app, 'POST /notes', bytes, charset(name))),
        [201, { text: 'Zoë' }],
        title,
      )
    }
    const euro = Buffer.from('{"text":"\x80"}', 'latin1')
    t.strictSame((await sendRaw(app, 'POST /notes', euro, charset('windows-1252'))).json(), { text: '€' })
  })

  await t.test('undecodable bytes are a 400, never replaced', async (t) => {
    for (const [title, bytes, name] of undecodable) {
      t.match(answerOf(await sendRaw(app, 'POST /notes', bytes, charset(name))), [400, { code: 400 }], title)
    }
    const unknown = await sendRaw(app, 'POST /notes', json, charset('klingon'))
    t.match(unknown.json(), { code: /^(400|415)$/, message: 'klingon' }, 'an unknown charset is named')
  })

  await t.test('broken JSON is a 400', async (t) => {
    for (const [body, cause] of [
      ['', 'end at line 1, column 1'],
      [' ', 'end at line 1, column 2'],
      ['{', 'end at line 1, column 2'],
      ['{"a":1,}', '"}" at line 1, column 8'],
      ["{'text':'a'}", `"'" at line 1, column 2`],
      ['{"text":"a"}{}', '"{" at line 1, column 13'],
      ['text=a', '"t" at line 1, column 1'],
      ['{\r\n  "a": [1, 2],\r\n  "b": nope\r\n}', '"n" at line 3, column 8'],
      ['{"a":"one\ntwo"}', '"\\n" at line 1, column 10'],
      ['{"a":"\\x"}', '"\\\\" at line 1, column 7'],
      ['[01]', '"1" at line 1, column 3'],
    ]) {
      const response = await sendRaw(app, 'POST /notes', body)
      t.strictSame(
        answerOf(response),
        [400, { code: 400, message: 'Invalid JSON body', errors: [`Unexpected ${cause}`] }],
        JSON.stringify(body),
      )
      assertDocumented(t, app, 'POST /notes', response)
    }
  })

  await t.test('another media type is a 415 that names the expected one', async (t) => {
    for (const type of [
      'text/plain',
      'application/xml',
      'application/x-www-form-urlencoded',
      'multipart/form-data; boundary=x',
    ]) {
      const response = await sendRaw(app, 'POST /notes', json, { 'content-type': type })
      t.match(answerOf(response), [415, { code: 415, message: 'application/json' }], type)
    }
  })

  await t.test('a missing body matters only where one is required', async (t) => {
    t.strictSame(errorsOf(await send(app, 'POST /notes')), ['body is required'])
    t.strictSame(answerOf(await send(app, 'POST /notes/maybe')), [200, { sent: false }])
    t.strictSame(answerOf(await send(app, 'DELETE /notes/1', undefined, charset())), [204, undefined])
    t.equal((await send(app, 'POST /notes/ping', undefined, charset())).statusCode, 200)
  })

  await t.test('nesting ends at 100 levels', async (t) => {
    const objects = (levels: number) => `${'{"child":'.repeat(levels - 1)}{}${'}'.repeat(levels - 1)}`
    const arrays = (levels: number) => `{"extra":${'['.repeat(levels - 1)}${']'.repeat(levels - 1)}}`
    for (const nest of [objects, arrays]) {
      t.strictSame(errorsOf(await sendRaw(app, 'POST /notes/tree', nest(100))), [], `100 ${nest.name}`)
      for (const levels of [101, 100_000]) {
        const response = await sendRaw(app, 'POST /notes/tree', nest(levels))
        t.match(answerOf(response), [422, { errors: [/100 levels/] }], `${levels} ${nest.name}`)
      }
    }
    t.strictSame(
      errorsOf(await send(app, 'POST /notes', { text: `\\"${'[{'.repeat(200)}` })),
      [],
      'brackets in text are no nesting',
    )
  })

  await t.test('100 errors are reported, then one line says that there are more', async (t) => {
    const shippingAddress = { street: 'a', city: 'b', zip: '12345' }
    const errorsFor = async (count: number) => {
      const items = Array.from({ length: count }, () => ({}))
      return errorsOf(await send(app, 'POST /notes/order', { orderNumber: '1', shippingAddress, items }))
    }
    const hundred = Array.from({ length: 50 }, (_, i) => [
      `items[${i}].sku is required`,
      `items[${i}].quantity is required`,
    ]).flat()
    t.strictSame(await errorsFor(50), hundred)
    for (const count of [51, 300_000]) {
      t.strictSame(
        await errorsFor(count),
        [...hundred, 'There are more errors than these 100'],
        `${count} empty items`,
      )
    }
  })
})

t.test("a body over Fastify's bodyLimit is a 413", async (t) => {
  const app = await startApp(t, { controllers: [NoteController] }, { server: { bodyLimit: 100 } })
  t.equal((await send(app, 'POST /notes', { text: 'x'.repeat(89) })).statusCode, 201)
  const response = await send(app, 'POST /notes', { text: 'x'.repeat(90) })
  t.match(answerOf(response), [413, { code: 413 }])
  assertDocumented(t, app, 'POST /notes', response)
})
