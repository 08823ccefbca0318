import {
  Between,
  Digit,
  ExclusionIn,
  Identical,
  InclusionIn,
  Ip,
  Numericality,
} from 'fastify-phalcon-openapi/validation'
import { table } from './harness.js'

const notNumbers = [undefined, null, '', ' 1', '1 ', '1e1', '0x1', '1,5', '1.', NaN, Infinity, true, [1], {}]

table(
  'Numericality takes numbers and plain decimal text',
  new Numericality(),
  [0, -1.5, 7n, '0', '-1.5', '+2', '.5', '007'],
  {
    'must be a number': [...notNumbers, '9'.repeat(400)],
  },
)

table('Digit takes digits and whole numbers', new Digit(), ['0', '007', '9'.repeat(400), 0, 42, 42n], {
  'must contain only digits': [...notNumbers, '-1', '+1', '1.0', '٣', '1\n', -1, 1.5, -1n, 1e21],
})

table(
  'Between includes its bounds',
  new Between({ minimum: 0, maximum: 100 }),
  [0, 100, 0.5, '0', '100.00', 100n],
  {
    'must be between 0 and 100': [-0.01, 100.01, '101', 101n, ...notNumbers],
  },
)

table('Between can exclude them', new Between({ minimum: 0, maximum: 1, included: false }), [0.01, '0.99'], {
  'must be greater than 0 and less than 1': [0, 1, '1'],
})

table(
  'Between does not round long integers',
  new Between({ minimum: 0, maximum: 2 ** 53 }),
  ['9007199254740992'],
  {
    'must be between 0 and 9007199254740992': ['9007199254740993'],
  },
)

table('InclusionIn does not coerce', new InclusionIn({ domain: ['A', '1'] }), ['A', '1'], {
  'must be one of: A, 1': ['a', '', '01', 1, true, ['A'], null, undefined],
})

table(
  'InclusionIn takes a number as decimal text',
  new InclusionIn({ domain: [0, 1.5] }),
  [0, -0, 0n, 1.5, '0', '1.50'],
  {
    'must be one of: 0, 1.5': [1, '', false, null, '0x0', [0]],
  },
)

table('InclusionIn can be strict', new InclusionIn({ domain: [1, null], strict: true }), [1, null], {
  'must be one of: 1, null': ['1', undefined],
})

table('ExclusionIn', new ExclusionIn({ domain: ['A', 1] }), ['a', 2, '2', true, null, undefined], {
  'must not be one of: A, 1': ['A', 1, 1n, '1', '01', '1.0'],
})

table('ExclusionIn can be strict', new ExclusionIn({ domain: [1], strict: true }), ['1'], {
  'must not be one of: 1': [1],
})

table('Identical', new Identical({ accepted: 'yes' }), ['yes'], {
  'must be yes': ['Yes', 'no', true, ['yes'], undefined],
})
table('Identical to a boolean', new Identical({ accepted: false }), [false], {
  'must be false': [0, '', 'false', null],
})
table('Identical to a number', new Identical({ accepted: 1 }), [1, '1'], { 'must be 1': [true, 2] })

const privateIps = [
  '10.0.0.0',
  '172.16.0.0',
  '172.31.255.255',
  '192.168.1.1',
  '100.64.0.1',
  'fd00::1',
  '::ffff:10.0.0.1',
]
const reservedIps = [
  '0.0.0.0',
  '127.0.0.1',
  '169.254.0.1',
  '192.0.2.1',
  '224.0.0.1',
  '255.255.255.255',
  '::',
  '::1',
  'fe80::1',
  '2001:db8::1',
  '::ffff:7f00:1',
  '::7f00:1',
]
const publicIps = ['8.8.8.8', '172.15.255.255', '172.32.0.0', '2606:4700::1111']

table('Ip takes public addresses', new Ip(), publicIps, {
  'must be a valid IP address': [
    '',
    '1.2.3',
    '256.1.1.1',
    '010.1.1.1',
    '0x7f.1',
    '8.8.8.8/8',
    ':::',
    'fe80::1%eth0',
    134744072,
    null,
  ],
  'must not be a private IP address': privateIps,
  'must not be a reserved IP address': reservedIps,
})

table('Ip can allow private ones', new Ip({ allowPrivate: true }), privateIps, {
  'must not be a reserved IP address': reservedIps,
})
table('Ip can allow reserved ones', new Ip({ allowReserved: true }), reservedIps, {
  'must not be a private IP address': privateIps,
})
table('Ip of both versions', new Ip({ version: Ip.VERSION_4 | Ip.VERSION_6 }), publicIps, {})

for (const version of [Ip.VERSION_4, 4]) {
  table(`Ip of version ${version}`, new Ip({ version }), ['8.8.8.8'], {
    'must be a valid ipv4': ['2606:4700::1111'],
  })
}
for (const version of [Ip.VERSION_6, 6]) {
  table(`Ip of version ${version}`, new Ip({ version }), ['2606:4700::1111'], {
    'must be a valid ipv6': ['8.8.8.8'],
  })
}
