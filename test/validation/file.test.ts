import { File, FileValidator } from 'fastify-phalcon-openapi/validation'
import t from 'tap'
import { judge, table } from './harness.js'
import { file, gif, jpeg, png, sized, svg } from './sample-files.js'

const image = (width: number, height: number) => file(png(width, height))

table('File takes a File or a Blob', new FileValidator(), [file(''), new Blob(['a'])], {
  'must be a file': [undefined, 'photo.png', Buffer.from('a'), { size: 1, type: 'image/png' }, [file('a')]],
})

table('File includes its size bounds', new File({ minSize: 2, maxSize: '1K' }), [sized(2), sized(1024)], {
  'must be at least 2 B in size': [sized(1)],
  'must be at most 1K in size': [sized(1025)],
})
table('File.Size.Max', new File.Size.Max({ size: '1.5 KiB' }), [sized(0), sized(1536)], {
  'must be at most 1.5 KiB in size': [sized(1537)],
})
table('File.Size.Min', new File.Size.Min({ size: '1M' }), [sized(1024 ** 2)], {
  'must be at least 1M in size': [sized(1024 ** 2 - 1)],
})
table('File.Size.Equal', new File.Size.Equal({ size: 2, included: true }), [sized(2)], {
  'must be exactly 2 B in size': [sized(1), sized(3)],
})
table('File.Size.Max, exclusive', new File.Size.Max({ size: 2, included: false }), [sized(1)], {
  'must be smaller than 2 B': [sized(2)],
})
table('File.Size.Min, exclusive', new File.Size.Min({ size: 2, included: false }), [sized(3)], {
  'must be larger than 2 B': [sized(2)],
})

table(
  'File.Resolution.Max',
  new File.Resolution.Max({ resolution: '8x6' }),
  [image(8, 6), file(gif), file(jpeg(8, 6)), file(svg)],
  {
    'must be at most 8x6 pixels': [image(9, 6), image(8, 7), image(6, 8)],
    'must be an image': [
      file('BMI,age\n22,30 and some more text'),
      file(''),
      file(png(8, 6).subarray(0, 18)),
    ],
  },
)
table('File.Resolution.Min', new File.Resolution.Min({ resolution: '8x6' }), [image(8, 6), image(9, 7)], {
  'must be at least 8x6 pixels': [image(7, 6), image(80, 5)],
})
table(
  'File.Resolution.Equal measures a photo as it is shown',
  new File.Resolution.Equal({ resolution: '8x6' }),
  [image(8, 6), file(jpeg(6, 8, 6))],
  {
    'must be exactly 8x6 pixels': [image(8, 7), file(jpeg(8, 6, 6))],
  },
)
table(
  'File.Resolution.Max, exclusive',
  new File.Resolution.Max({ resolution: '8x6', included: false }),
  [image(7, 5)],
  { 'must be smaller than 8x6 pixels': [image(8, 5), image(7, 6)] },
)
table(
  'File.Resolution.Min, exclusive',
  new File.Resolution.Min({ resolution: '8x6', included: false }),
  [image(9, 7)],
  { 'must be larger than 8x6 pixels': [image(8, 7)] },
)

const html = '<!DOCTYPE html><title>Hi</title>'
const csv = 'name;city\r\nZoë;Köln\r\n'
const contents: [type: string, passing: (string | Buffer)[], failing: (string | Buffer)[]][] = [
  ['image/png', [png(1, 1)], ['some text', '', gif]],
  ['image/jpg', [jpeg(1, 1)], [png(1, 1)]],
  ['image/*', [png(1, 1), jpeg(1, 1), gif], [svg, 'BMI,age\n22,30', 'GIF89a is a format']],
  [
    'image/svg+xml',
    [svg, `\ufeff<?xml version="1.0"?>\n<!-- a -->\n<!DOCTYPE svg [<!ENTITY a "b">]>${svg}`],
    [html, `see ${svg}`, '<?xml version="1.0"?><a/>'],
  ],
  [
    'text/csv',
    [
      csv,
      'BMI,age\n22,30',
      'ID3,MZ\n1,2',
      Buffer.from(csv, 'latin1'),
      Buffer.from('Ü;b', 'latin1'),
      Buffer.from(`\ufeff${csv}`, 'utf16le'),
    ],
    [html, svg, gif, 'a,b\0', '%PDF-1.4\n'],
  ],
  ['text/plain', ['hello', '{"a":1}', '[not json'], [html, png(1, 1), '']],
  ['text/*', ['hello', csv], [html]],
  ['text/html', [html, '<p>Hi</p>'], [svg]],
  ['application/json', ['{"a":1}', '\ufeff [1]\n'], ['{"a":', 'hello']],
  ['text/xml', ['<?xml version="1.0"?><a/>'], ['hello', `<?xml version="1.0"?>${svg}`]],
  ['application/pdf', ['%PDF-1.4\n%%EOF'], ['PDF']],
  ['application/octet-stream', [Buffer.from([1, 2, 3])], ['hello']],
]

for (const [type, passing, failing] of contents) {
  // The name and the declared type say the opposite of the truth.
  table(
    `File.MimeType judges ${type} by content`,
    new File.MimeType({ types: [type] }),
    passing.map((content) => file(content, 'a.exe', 'application/x-msdownload')),
    {
      [`must be a file of type: ${type}`]: failing.map((content) => file(content, 'a.png', type)),
    },
  )
}

t.test('File reports every fault in its own words', async (t) => {
  const validator = new File({
    maxSize: 10,
    messageSize: ':field is over :size',
    allowedTypes: ['image/jpeg', 'image/gif'],
    messageType: 'Only :types',
    maxResolution: '2x2',
    messageMaxResolution: 'At most :resolution',
    minResolution: '1x2',
    messageMinResolution: 'At least :resolution',
  })
  t.strictSame(await judge(validator, image(3, 1)), [
    'field is over 10 B',
    'Only image/jpeg, image/gif',
    'At most 2x2',
    'At least 1x2',
  ])
})

t.test('File says one thing once', async (t) => {
  t.strictSame(await judge(new File({ minResolution: '1x1', maxResolution: '2x2' }), file('a')), [
    'field must be an image',
  ])
  t.strictSame(await judge(new File({ equalSize: 9, equalResolution: '2x2', message: 'No' }), file(gif)), [
    'No',
  ])
})

t.test('a hollow copy of a blob is no file', async (t) => {
  t.strictSame(await judge(new File(), Object.create(Blob.prototype)), ['field must be a file'])
})

t.test('JSON that is nested beyond all use counts as plain text', async (t) => {
  const json = new File.MimeType({ types: ['application/json'] })
  t.equal((await judge(json, file('['.repeat(5000) + ']'.repeat(5000)))).length, 1)
  t.equal((await judge(json, file(JSON.stringify(['"' + '['.repeat(5000)])))).length, 0)
})

t.test('placeholders are filled for a value that is no file', async (t) => {
  t.strictSame(await judge(new File.Size.Max({ size: '2M', message: 'Up to :size' }), 5), ['Up to 2M'])
})
