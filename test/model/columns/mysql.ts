import * as mysql from 'drizzle-orm/mysql-core'
import { ApiController, type int } from 'fastify-phalcon-openapi'
import { Model } from 'fastify-phalcon-openapi/model'
import { ADDRESS, ANY_JSON, Becomes, DAYS, INT64, MOMENTS, SAFE } from './edges.js'
import type { Address, Columns, Role, Slug, UserId } from './edges.js'

export enum Mood {
  Calm = 'calm',
  Cross = 'cross',
}

const blob = mysql.customType<{ data: Buffer }>({ dataType: () => 'blob' })

const things = mysql.mysqlTable('things', {
  id: mysql.serial().primaryKey(),
  tiny: mysql.tinyint(),
  tinyUnsigned: mysql.tinyint({ unsigned: true }),
  small: mysql.smallint(),
  medium: mysql.mediumint({ unsigned: true }),
  whole: mysql.int(),
  userId: mysql.int().$type<UserId>(),
  safe: mysql.bigint({ mode: 'number' }),
  big: mysql.bigint({ mode: 'bigint' }),
  bigUnsigned: mysql.bigint({ mode: 'bigint', unsigned: true }),
  float: mysql.float(),
  double: mysql.double(),
  real: mysql.real(),
  fixed: mysql.double({ precision: 5, scale: 2, unsigned: true }),
  decimal: mysql.decimal(),
  price: mysql.decimal({ precision: 65, scale: 30 }),
  decimalNumber: mysql.decimal({ precision: 5, scale: 2, mode: 'number' }),
  decimalBig: mysql.decimal({ precision: 30, mode: 'bigint' }),
  flag: mysql.boolean(),
  text: mysql.text(),
  note: mysql.tinytext(),
  essay: mysql.mediumtext(),
  book: mysql.longtext(),
  role: mysql.text().$type<Role>(),
  slug: mysql.varchar({ length: 3 }).$type<Slug>(),
  code: mysql.char({ length: 2 }),
  binary: mysql.binary({ length: 2 }),
  varbinary: mysql.varbinary({ length: 4 }),
  mood: mysql.mysqlEnum(['calm', 'cross']),
  moodObject: mysql.mysqlEnum(Mood),
  day: mysql.date({ mode: 'string' }),
  dayDate: mysql.date(),
  time: mysql.time({ fsp: 6 }),
  year: mysql.year(),
  moment: mysql.datetime({ fsp: 3 }),
  momentText: mysql.datetime({ mode: 'string', fsp: 6 }),
  stamp: mysql.timestamp({ fsp: 3 }),
  stampText: mysql.timestamp({ mode: 'string' }),
  json: mysql.json(),
  address: mysql.json().$type<Address>(),
  scores: mysql.json().$type<number[]>(),
  bytes: blob(),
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
  create: { key: 'serial primary key', quote: '`' },
  edges: {
    tiny: [[-128, 127], [128]],
    tinyUnsigned: [[0, 255], [-1]],
    small: [[-32768, 32767], [32768]],
    medium: [[2 ** 24 - 1], [2 ** 24]],
    whole: [
      [-(2 ** 31), 2 ** 31 - 1],
      [2 ** 31, '1'],
    ],
    userId: [[7], [2 ** 31, 0.5]],
    safe: [[-SAFE, SAFE], [SAFE + 1]],
    big: INT64,
    bigUnsigned: [['18446744073709551615'], ['-1']],
    float: [[-3.40282e38, 0.1], [3.5e38]],
    double: [[5e-324, -Number.MAX_VALUE, 0.30000000000000004], ['1']],
    real: [[1e300], ['1']],
    fixed: [[999.99], [1000, -1]],
    decimal: [['-9999999999'], ['10000000000', '0.5']],
    price: [['9'.repeat(35) + '.' + '9'.repeat(30)], ['1' + '0'.repeat(35)]],
    decimalNumber: [
      [-999.99, 999.99],
      [1000, 999.999],
    ],
    decimalBig: [['9'.repeat(30)], ['1' + '0'.repeat(30)]],
    flag: [[true, false], [1]],
    text: [['', '😀\\\0', 'a'.repeat(65_535)], ['a'.repeat(65_536)]],
    note: [['é'.repeat(127)], ['é'.repeat(128)]],
    essay: [['a'.repeat(65_536)], [1]],
    book: [['a'], [1]],
    role: [['admin'], ['root']],
    slug: [['a-b'], ['a-bc']],
    code: [['😀😀'], ['abc']],
    binary: [[new Becomes('a', 'a\0'), 'é'], ['abc']],
    varbinary: [['', '😀'], ['😀a']],
    mood: [['cross'], ['CALM']],
    moodObject: [['cross'], ['Calm']],
    day: [
      ['0001-01-01', '9999-12-31'],
      ['0000-01-01', '2027-02-29'],
    ],
    dayDate: [DAYS, ['0000-12-31T00:00:00Z']],
    time: [['-838:59:59.000000', '23:59:59.999999'], ['839:00:00']],
    year: [
      [1901, 2155],
      [1900, 2156],
    ],
    moment: [MOMENTS, ['0000-12-31T00:00:00Z']],
    momentText: [['0001-01-01 00:00:00.000000', '9999-12-31 23:59:59.999999'], ['now']],
    stamp: [
      ['1970-01-01T00:00:01.000Z', '2038-01-19T03:14:07.999Z'],
      ['1969-12-31T23:59:59Z', '2107-01-01T00:00:00Z'],
    ],
    stampText: [['1970-01-01 00:00:01', '2038-01-19 03:14:07'], ['1969-12-31 23:59:59']],
    json: ANY_JSON,
    address: ADDRESS,
    scores: [[[], [0.5]], [['1']]],
    bytes: [['', 'AP8n'], ['*']],
  },
}
