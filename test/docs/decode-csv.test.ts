import { readFileSync } from 'node:fs'
import { transformSync } from 'esbuild'
import t from 'tap'

const page = readFileSync(new URL('../../docs/uploads.md', import.meta.url), 'utf8')
const source = /^function decodeCsv[^]*?^\}/m.exec(page)![0]
const decodeCsv = new Function(`return ${transformSync(source, { loader: 'ts' }).code}`)()

const text = 'café;5 €'
const utf16 = Buffer.from(`\ufeff${text}`, 'utf16le')
const files = {
  'UTF-8': Buffer.from(text),
  'UTF-8 with a byte-order mark': Buffer.from(`\ufeff${text}`),
  'UTF-16LE': utf16,
  'UTF-16BE': Buffer.from(utf16).swap16(),
  'Windows-1252': Buffer.from('caf\xe9;5 \x80', 'latin1'),
}

t.test("the manual's decoder reads a CSV", async (t) => {
  for (const [encoding, bytes] of Object.entries(files))
    t.equal(decodeCsv(await new Blob([bytes]).arrayBuffer()), text, encoding)
})
