import * as pg from 'drizzle-orm/pg-core'
import { ApiController, type int } from 'fastify-phalcon-openapi'
import { Model } from 'fastify-phalcon-openapi/model'
import { ADDRESS, ANY_JSON, Becomes, DAYS, INT64, MOMENTS, SAFE } from './edges.js'
import type { Address, Columns, Role, Slug, UserId } from './edges.js'

export enum Mood {
  Calm = 'calm',
  Cross = 'cross',
}

const mood = pg.pgEnum('mood', ['calm', 'cross'])
const moodObject = pg.pgEnum('mood', Mood)
const bytea = pg.customType<{ data: Buffer }>({ dataType: () => 'bytea' })
const name = pg.customType<{ data: string }>({ dataType: () => 'name' })

const things = pg.pgTable('things', {
  id: pg.bigserial({ mode: 'number' }).primaryKey(),
  small: pg.smallint(),
  whole: pg.integer(),
  userId: pg.integer().$type<UserId>(),
  safe: pg.bigint({ mode: 'number' }),
  big: pg.bigint({ mode: 'bigint' }),
  real: pg.real(),
  double: pg.doublePrecision(),
  decimal: pg.numeric(),
  price: pg.numeric({ precision: 5, scale: 2 }),
  decimalNumber: pg.numeric({ precision: 5, scale: 2, mode: 'number' }),
  decimalBig: pg.numeric({ precision: 30, mode: 'bigint' }),
  flag: pg.boolean(),
  text: pg.text(),
  role: pg.text().$type<Role>(),
  slug: pg.varchar({ length: 3 }).$type<Slug>(),
  size: pg.varchar({ enum: ['S', 'M'] }),
  code: pg.char({ length: 2 }),
  mood: mood(),
  moodObject: moodObject(),
  uuid: pg.uuid(),
  day: pg.date(),
  dayDate: pg.date({ mode: 'date' }),
  time: pg.time(),
  zonedTime: pg.time({ withTimezone: true }),
  moment: pg.timestamp(),
  zoned: pg.timestamp({ withTimezone: true }),
  momentText: pg.timestamp({ mode: 'string' }),
  zonedText: pg.timestamp({ mode: 'string', withTimezone: true }),
  span: pg.interval(),
  inet: pg.inet(),
  cidr: pg.cidr(),
  mac: pg.macaddr(),
  mac8: pg.macaddr8(),
  bits: pg.bit({ dimensions: 3 }),
  point: pg.point(),
  pointXY: pg.point({ mode: 'xy' }),
  line: pg.line(),
  lineABC: pg.line({ mode: 'abc' }),
  vector: pg.vector({ dimensions: 2 }),
  halfvec: pg.halfvec({ dimensions: 2 }),
  sparsevec: pg.sparsevec({ dimensions: 2 }),
  json: pg.json(),
  jsonb: pg.jsonb(),
  address: pg.jsonb().$type<Address>(),
  scores: pg.jsonb().$type<number[]>(),
  bytes: bytea(),
  name: name(),
  texts: pg.text().array(),
  roles: pg.text().array().$type<Role[]>(),
  grid: pg.integer().array().array(),
  bigs: pg.bigint({ mode: 'bigint' }).array(),
  reals: pg.doublePrecision().array(),
  decimals: pg.numeric().array(),
  flags: pg.boolean().array(),
  moods: mood().array(),
  uuids: pg.uuid().array(),
  days: pg.date().array(),
  moments: pg.timestamp({ withTimezone: true }).array(),
  spans: pg.interval().array(),
  points: pg.point().array(),
  jsons: pg.jsonb().array(),
  addresses: pg.jsonb().array().$type<Address[]>(),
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

const UUID = 'ffffffff-ffff-ffff-ffff-ffffffffffff'

export const columns: Columns = {
  table: things,
  controller: ThingController,
  // pgvector is an extension. Drizzle sends and reads its types as text.
  create: {
    key: 'bigserial primary key',
    quote: '"',
    types: { vector: 'text', halfvec: 'text', sparsevec: 'text' },
  },
  edges: {
    small: [[-32768, 32767], [32768]],
    whole: [
      [-(2 ** 31), 2 ** 31 - 1],
      [2 ** 31, '1'],
    ],
    userId: [[7], [2 ** 31, 0.5]],
    safe: [[-SAFE, SAFE], [SAFE + 1]],
    big: INT64,
    real: [
      [1e-45, -3.4028235e38, 3.4028235e38, 0.1],
      [3.5e38, 1e-50],
    ],
    double: [[5e-324, -Number.MAX_VALUE], ['1']],
    decimal: [['-' + '9'.repeat(60) + '.000000000000000000001'], ['NaN', 1]],
    price: [
      ['-999.99', new Becomes('1', '1.00')],
      ['1000', '0.001'],
    ],
    decimalNumber: [
      [-999.99, 999.99],
      [1000, 999.999],
    ],
    decimalBig: [['9'.repeat(30)], ['1' + '0'.repeat(30)]],
    flag: [[true, false], ['true']],
    text: [['', '😀\\'], ['\0']],
    role: [['admin'], ['root']],
    slug: [['a-b'], ['a-bc']],
    size: [['M'], ['L']],
    code: [[new Becomes('a', 'a '), '😀😀'], ['abc']],
    mood: [['cross'], ['CALM']],
    moodObject: [['cross'], ['Calm']],
    uuid: [[UUID], ['abc']],
    day: [
      ['0001-01-01', '9999-12-31'],
      ['0000-01-01', '2027-02-29'],
    ],
    dayDate: [DAYS, ['0000-12-31T00:00:00Z']],
    time: [['24:00:00', '23:59:59.999999'], ['25:00']],
    zonedTime: [['00:00:00+15:59', '23:59:59-05'], ['00:00+16']],
    moment: [MOMENTS, ['0000-12-31T00:00:00Z', '9999-12-31T23:59:59-01:00']],
    zoned: [MOMENTS, ['0001-01-01T00:00:00+01:00']],
    momentText: [['0001-01-01 00:00:00', '9999-12-31 23:59:59.999999'], ['2027-01-01 00:00+01']],
    zonedText: [[new Becomes('2027-01-01T01:00:00+01:00', '2027-01-01 00:00:00+00')], ['now']],
    span: [['-178000000 years', new Becomes('PT1H', '01:00:00')], ['a while']],
    inet: [['255.255.255.255', '2001:db8::1/64'], ['here']],
    cidr: [['0.0.0.0/0', '2001:db8::/32'], ['192.0.2.1/24']],
    mac: [['ff:ff:ff:ff:ff:ff'], ['ff']],
    mac8: [['ff:ff:ff:ff:ff:ff:ff:ff'], ['ff']],
    bits: [['101'], ['10', '102']],
    point: [[[1e300, -0.1]], [[1]]],
    pointXY: [[{ x: 1e300, y: -0.1 }], [{ x: 1 }]],
    line: [[[1, -1e300, 0]], [[0, 0, 1]]],
    lineABC: [[{ a: 1, b: -1, c: 0.5 }], [{ a: 0, b: 0, c: 1 }]],
    vector: [[[0.5, -1]], [[1]]],
    halfvec: [[[0.5, -1]], [[1, 2, 3]]],
    sparsevec: [['{1:0.5}/2'], [[1]]],
    json: ANY_JSON,
    jsonb: [ANY_JSON[0], ['\0']],
    address: ADDRESS,
    scores: [[[], [0.5]], [['1']]],
    bytes: [['', 'AP8n'], ['*']],
    name: [['a'], [1]],
    texts: [
      [[], ['a,b', '"', '\\', 'NULL', '', '{}', ' a ']],
      [[1], [null]],
    ],
    roles: [[['admin']], [['root']]],
    grid: [
      [[], [[1], [2 ** 31 - 1]]],
      [[[1], [2, 3]], [[2 ** 31]]],
    ],
    bigs: [[INT64[0]], [INT64[1]]],
    reals: [[[5e-324, 0.1]], [['1']]],
    decimals: [[['12345678901234567890.1']], [['x']]],
    flags: [[[true, false]], [[1]]],
    moods: [[['calm', 'cross']], [['CALM']]],
    uuids: [[[UUID]], [['abc']]],
    days: [[['0001-01-01']], [['2027-02-29']]],
    moments: [[MOMENTS], [['soon']]],
    spans: [[['1 day']], [['a while']]],
    points: [
      [
        [
          [1, 2],
          [0.5, -1],
        ],
      ],
      [[[1]]],
    ],
    jsons: [[[], ANY_JSON[0]], [{}]],
    addresses: [[ADDRESS[0]], [[{ street: 5 }]]],
  },
}
