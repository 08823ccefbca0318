import {
  Alnum,
  Alpha,
  CreditCard,
  Email,
  PresenceOf,
  Regex,
  StringLength,
  Url,
} from 'fastify-phalcon-openapi/validation'
import { table } from './harness.js'

const notText = [undefined, null, 7, true, ['a'], {}]

table(
  'Alpha takes letters of any script',
  new Alpha(),
  ['a', 'Zoë', 'Zoe\u0308', 'Иван', '山田', 'हिन्दी', '𠮷'],
  {
    'must contain only letters': ['', 'a1', 'a b', 'a-b', 'a\n', '😀', '\u0308', '\ud800', ...notText],
  },
)

table('Alnum takes letters and digits of any script', new Alnum(), ['a', '0', 'Zoë42', '٣'], {
  'must contain only letters and digits': ['', 'a_1', 'a 1', '1.5', '½', 'a\n', ...notText],
})

table('Email takes an address', new Email(), ['a@b.co', "o'neil+tag@mail.example.org"], {
  'must be a valid email address': [
    '',
    'a',
    'a@b',
    'a@@b.co',
    'a..b@c.co',
    ' a@b.co',
    'a@b.co\n',
    ...notText,
  ],
})

table(
  'CreditCard checks length and check digit',
  new CreditCard(),
  ['4111111111111111', '378282246310005', '500000000009', '4000000000000000006'],
  {
    'must be a valid credit card number': [
      '4111111111111112',
      '4111 1111 1111 1111',
      '0000000000000000',
      '50000000005',
      '40000000000000000002',
      '',
      4111111111111111,
      ...notText,
    ],
  },
)

table('PresenceOf refuses only absence and empty text', new PresenceOf(), ['a', ' ', '0', 0, false, [], {}], {
  'is required': [undefined, null, ''],
})

table(
  'Url needs a scheme and a host',
  new Url(),
  ['https://example.org', 'ftp://u:p@host:21/a?b#c', 'http://[::1]/'],
  {
    'must be a valid URL': [
      '',
      'example.org',
      'https://',
      'mailto:a@b.co',
      'javascript:alert(1)',
      'http://a b',
      ...notText,
    ],
  },
)

table('Url can require a path', new Url({ pathRequired: true }), ['https://a.org/', 'https://a.org/b?c'], {
  'must be a URL with a path': ['https://a.org', 'https://a.org?b=/c', 'https://a.org#/b'],
  'must be a valid URL': ['a.org/b'],
})

table(
  'Url can require a query',
  new Url({ queryRequired: true }),
  ['https://a.org?b', 'https://a.org/b?c=1#d'],
  {
    'must be a URL with a query': ['https://a.org/b', 'https://a.org/?', 'https://a.org/#b?c'],
  },
)

table('Url can require both', new Url({ pathRequired: true, queryRequired: true }), ['https://a.org/?b'], {
  'must be a URL with a path': ['https://a.org?b'],
  'must be a URL with a query': ['https://a.org/b'],
})

table('Regex must match the whole value', new Regex({ pattern: /\+1 [0-9]+/ }), ['+1 5', '+1 555'], {
  'must match pattern /\\+1 [0-9]+/': ['', 'x+1 5', '+1 5x', '+1 5\n', ...notText],
})

table(
  'Regex tries every alternative against the whole value',
  new Regex({ pattern: /^a|ab$/ }),
  ['a', 'ab'],
  {
    'must match pattern /^a|ab$/': ['ax', 'xab'],
  },
)

table('Regex is not satisfied by one line of many', new Regex({ pattern: /^\d+$/m }), ['12'], {
  'must match pattern /^\\d+$/m': ['12\nx', 'x\n12'],
})

table('Regex keeps no position between values', new Regex({ pattern: /a/gy }), ['a', 'a', 'a'], {})

table('Regex does not take an escaped dollar for an anchor', new Regex({ pattern: /^\d\$/ }), ['1$'], {
  'must match pattern /^\\d\\$/': ['1$x'],
})

table('Regex takes a PCRE string', new Regex({ pattern: '#[[:alpha:]]+/\\d{2}#i' }), ['Ab/12'], {
  'must match pattern /[[:alpha:]]+/\\d{2}/i': ['Ab/1', '1/12'],
})

table('StringLength includes its bounds', new StringLength({ min: 2, max: 4 }), ['ab', 'abc', 'abcd'], {
  'must be at least 2 characters': ['', 'a', '😀', undefined, null],
  'must be at most 4 characters': ['abcde'],
  'must be of type string': [123, ['a', 'b'], { length: 3 }],
})

table('StringLength counts code points', new StringLength({ max: 2 }), ['', '😀😀'], {
  'must be at most 2 characters': ['😀😀😀'],
  'must be of type string': [undefined],
})

table(
  'StringLength can exclude one bound',
  new StringLength({ min: 2, max: 4, includedMinimum: false, includedMaximum: true }),
  ['abc', 'abcd'],
  {
    'must be at least 3 characters': ['ab'],
  },
)

table('StringLength can exclude both', new StringLength({ min: 2, max: 4, included: false }), ['abc'], {
  'must be at least 3 characters': ['ab'],
  'must be at most 3 characters': ['abcd'],
})

table(
  'StringLength has a message for each bound',
  new StringLength({
    min: 2,
    max: 3,
    messageMinimum: ':field is short',
    message: ':field needs :min to :max',
  }),
  [],
  {
    'is short': ['a'],
    'needs 2 to 3': ['abcd', 5],
  },
)

table('StringLength.Max', new StringLength.Max({ max: 2 }), ['', 'ab'], {
  'must be at most 2 characters': ['abc'],
})
table('StringLength.Min', new StringLength.Min({ min: 2 }), ['ab', 'abc'], {
  'must be at least 2 characters': ['a'],
})
table('StringLength.Max, exclusive', new StringLength.Max({ max: 2, included: false }), ['a'], {
  'must be at most 1 characters': ['ab'],
})
table('StringLength.Min, exclusive', new StringLength.Min({ min: 2, included: false }), ['abc'], {
  'must be at least 3 characters': ['ab'],
})
