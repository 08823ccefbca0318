import { blob, customType, integer, numeric, real, sqliteTable, text } from 'drizzle-orm/sqlite-core'
import { ApiController, type int } from 'fastify-phalcon-openapi'
import { Model } from 'fastify-phalcon-openapi/model'
import { ADDRESS, ANY_JSON, Becomes, INT64, MOMENTS, SAFE } from './edges.js'
import type { Address, Columns, Role, Slug, UserId } from './edges.js'

const link = customType<{ data: URL; driverData: string }>({
  dataType: () => 'text',
  toDriver: (url) => url.href,
  fromDriver: (href) => new URL(href),
})

const things = sqliteTable('things', {
  id: integer().primaryKey(),
  whole: integer(),
  userId: integer().$type<UserId>(),
  level: integer().$type<1 | 2>(),
  real: real(),
  flag: integer({ mode: 'boolean' }),
  seconds: integer({ mode: 'timestamp' }),
  moment: integer({ mode: 'timestamp_ms' }),
  text: text({ length: 2 }),
  mood: text({ enum: ['calm', 'cross'] }),
  role: text().$type<Role>(),
  slug: text().$type<Slug>(),
  json: text({ mode: 'json' }),
  address: text({ mode: 'json' }).$type<Address>(),
  scores: text({ mode: 'json' }).$type<number[]>(),
  blobJson: blob({ mode: 'json' }),
  blobAddress: blob({ mode: 'json' }).$type<Address>(),
  blob: blob(),
  bytes: blob({ mode: 'buffer' }),
  big: blob({ mode: 'bigint' }),
  decimal: numeric(),
  decimalNumber: numeric({ mode: 'number' }),
  decimalBig: numeric({ mode: 'bigint' }),
  link: link(),
})

export class Thing extends Model(things) {}

export class ThingController extends ApiController {
  createAction(body: Thing) {
    return body.saveOrFail()
  }
  getAction(id: int) {
    return Thing.findFirst(id)
  }
}

export const columns: Columns = {
  table: things,
  controller: ThingController,
  create: { key: 'integer primary key', quote: '"' },
  edges: {
    whole: [
      [-SAFE, SAFE],
      [SAFE + 1, 0.5, '1'],
    ],
    userId: [[SAFE], [0.5]],
    level: [[2], [3]],
    real: [[5e-324, -Number.MAX_VALUE, 2 ** 63], ['1']],
    flag: [[true, false], [1]],
    seconds: [[new Becomes(MOMENTS[2], '9999-12-31T23:59:59.000Z'), MOMENTS[0]], ['soon']],
    moment: [MOMENTS, [0]],
    text: [
      ['', '😀😀'],
      ['abc', '\0'],
    ],
    mood: [['cross'], ['CALM']],
    role: [['admin'], ['root']],
    slug: [['a-b'], [1]],
    json: ANY_JSON,
    address: ADDRESS,
    scores: [[[], [0.5]], [['1']]],
    blobJson: ANY_JSON,
    blobAddress: ADDRESS,
    blob: [['', 'AP8n'], ['*']],
    bytes: [
      ['', 'AP8n'],
      ['*', [0]],
    ],
    big: [['-1' + '0'.repeat(40)], ['1.5']],
    decimal: [
      ['9223372036854775807', '-12.5', new Becomes('1.50', '1.5')],
      ['1,5', '9223372036854775809', '0.12345678901234567891'],
    ],
    decimalNumber: [[SAFE, 0.1, 2 ** 60, 1e300], ['1']],
    decimalBig: INT64,
    link: [['https://example.com/a?b'], ['nowhere']],
  },
}
