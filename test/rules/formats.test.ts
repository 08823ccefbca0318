import t from 'tap'
import { Email as EmailValidator, Validation } from 'fastify-phalcon-openapi/validation'
import { send } from '../harness/send.js'
import { startApp } from '../harness/start-app.js'
import { FormatController } from './fixtures/formats.js'

const cases: Record<string, [valid: string[], invalid: string[]]> = {
  time: [
    ['08:15:59.9999999999999999Z', '23:59:60z', '01:29:60+01:30', '18:59:60-05:00'],
    ['24:00:00Z', '22:59:60Z', '23:59:60+01:00', '10:00:00+0100', '10:00:00', '10:00:00+24:00'],
  ],
  duration: [
    ['P3Y0M9D', 'PT90S', 'P2W', 'P1MT5M', 'PT1H0M1S'],
    ['P3Y9D', 'PT4H30S', 'P', 'PT', 'P1DT', 'P1W1D', 'PD', 'P1', '1P1D', 'P1T1S', 'P1D\n'],
  ],
  regex: [
    ['^\\p{L}+$', '\\d{2}'],
    ['\\q', '(', '[z-a]'],
  ],
  hostname: [
    ['shop.example', 'xn--bcher-kva.example', 'r3---sn.example', '1.example'],
    ['shop.example.', 'xn--0.example', 'xn--ab-0ea', '-a.example', 'a..b', 'bücher.example', 'a'.repeat(64)],
  ],
  idnHostname: [
    ['bücher.example', 'col·legi.example', '例え。テスト', 'shop.example'],
    ['x·y.example', 'bücher.example。', 'bא', '・・', 'a/b', 'b%41'],
  ],
  idnEmail: [
    ['info@bücher.example', 'ñu@shop.example'],
    ['info@x·y.example', 'ñu', 'a\ud800@shop.example', '"ñ u"@shop.example'],
  ],
  uri: [
    ['https://kim:pw@[2001:db8::7]:8080/a%20b?c=/?#d', 'mailto:kim@shop.example', 'x://[v7.a]/', 'about:'],
    [
      'https://[::ffff:10.0.0.07]',
      'https:/[::2]',
      'https://a:b/',
      'https://[fe80::1%25a]',
      '/a',
      'a:%2',
      'a:#b#',
    ],
  ],
  uriReference: [
    ['', '../a:b', '//shop.example:80', '?a', '#b'],
    ['/say"hi', '/[x]', '//shop.example:web/', '//a@b@shop.example', '9:a', ':a', 'a b'],
  ],
  iri: [
    ['https://bücher.example/ü?ü#ü'],
    ['ü://a', 'https://a:ü/', 'https://[::ffff:10.0.0.07]', 'https://[v1.ü]'],
  ],
  uriTemplate: [
    ['/users/{user.id}{?page,tags*}', "it's/{name:3}", '/ü/%20'],
    ['{a..b}', '{}', '{a', 'a}', '{a:0}', '{a b}', 'a\u007f', '100%', '{ü}'],
  ],
}

t.test('a format takes what its RFC does', async (t) => {
  const app = await startApp(t, { controllers: [FormatController] }, { server: { bodyLimit: 2 ** 24 } })
  const passes = async (body: object) => (await send(app, 'POST /formats', body)).statusCode === 201
  for (const [field, [valid, invalid]] of Object.entries(cases)) {
    const passed = []
    for (const text of [...valid, ...invalid]) if (await passes({ [field]: text })) passed.push(text)
    t.strictSame(passed, valid, field)
  }
  t.ok(await passes({ uri: `data:,${'a'.repeat(10_000_000)}` }), 'a long URI')
})

t.test('allowUTF8 admits international addresses', async (t) => {
  const check = async (allowUTF8: boolean, mail: string) =>
    [...(await new Validation().add('mail', new EmailValidator({ allowUTF8 })).validate({ mail }))].map(
      String,
    )
  t.strictSame(await check(true, 'info@bücher.example'), [])
  t.strictSame(await check(true, 'bücher.example'), ['mail must be a valid email address'])
  t.strictSame(await check(false, 'info@bücher.example'), ['mail must be a valid email address'])
})
