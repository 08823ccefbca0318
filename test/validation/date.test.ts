import { Date as DateAlias, DateValidator } from 'fastify-phalcon-openapi/validation'
import { table } from './harness.js'

table(
  'Date takes Y-m-d by default, and Date objects',
  new DateAlias(),
  ['2024-02-29', '2000-02-29', '0001-01-01', new Date(0)],
  {
    'must be a valid date in the format Y-m-d': [
      '2023-02-29',
      '1900-02-29',
      '2027-04-31',
      '2027-13-01',
      '2027-1-1',
      '2027-01-01\n',
      '',
      0,
      null,
      new Date(NaN),
    ],
  },
)

const formats: [format: string, passing: string[], failing: string[]][] = [
  ['d-m-Y', ['31-12-2026', '29-02-2024'], ['31-04-2026', '00-01-2026', '1-1-2026', '2026-12-31']],
  ['j.n.y', ['1.2.26', '01.02.26', '29.2.00'], ['29.2.01', '1x2x26', '32.1.26']],
  ['m/d', ['02/29'], ['02/30']],
  ['Y-m', ['2026-02'], ['2026-00']],
  ['Ymd', ['20261221'], ['2026121']],
  ['H:i:s', ['00:00:00', '23:59:59'], ['24:00:00', '12:60:00', '12:00:60']],
  ['g:i a', ['1:05 pm', '12:00 am'], ['0:05 am', '13:05 pm', '1:05']],
  ['h A', ['01 PM'], ['1 PM', '01 pm']],
  ['G', ['0', '23'], ['24']],
  ['D, d M Y', ['Mon, 21 Dec 2026'], ['Tue, 21 Dec 2026', 'Mon, 21 Dez 2026']],
  ['l, F jS Y', ['Thursday, January 1st 2026', 'Sunday, January 11th 2026'], ['Thursday, January 1th 2026']],
  ['Y-m-d N', ['2026-12-20 7'], ['2026-12-20 1']],
  ['Y-m-d w', ['2026-12-20 0'], ['2026-12-20 6']],
  ['Y z', ['2026 0', '2026 364', '2024 365'], ['2026 365']],
  [
    'Y-m-d\\TH:i:s.vp',
    ['2026-12-21T10:00:00.123Z', '2026-12-21T10:00:00.000+01:00'],
    ['2026-12-21 10:00:00.123Z'],
  ],
  ['s.u T', ['01.123456 CET'], ['01.1234567 CET']],
  ['H:i e', ['10:00 Europe/Berlin', '10:00 UTC', '10:00 +02:00'], ['10:00 Mars/Olympus']],
  ['c', ['2026-12-21T10:00:00+01:00'], ['2026-02-30T10:00:00+01:00', '2026-12-21T10:00:00+25:00']],
  ['r', ['Mon, 21 Dec 2026 10:00:00 +0100'], ['Mon, 21 Dec 2026 10:00:00']],
  ['U', ['0', '-1', '1797861600'], ['1.5', '']],
  ['!Y#m?d|', ['2026/12x21'], ['2026x12x21']],
  ['Y年n月j日', ['2026年12月21日'], ['2026年2月30日']],
]

for (const [format, passing, failing] of formats) {
  table(`Date in the format ${format}`, new DateValidator({ format }), passing, {
    [`must be a valid date in the format ${format}`]: failing,
  })
}
