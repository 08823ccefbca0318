import { readFileSync } from 'node:fs'
import { Validation } from 'fastify-phalcon-openapi/validation'
import t from 'tap'

t.test('the table of codes has each default message, with its params', async (t) => {
  const page = readFileSync(new URL('../../docs/messages.md', import.meta.url), 'utf8')
  const rows = [...page.matchAll(/^\| `(\w+)` +\|(.*)\| `(.*)` +\|$/gm)]
  const listed = rows.map(([, code, params, text]) => [code, params!.match(/\w+/g) ?? [], text])
  const actual = Object.entries(Validation.setDefaultMessages({})).map(([code, text]) => {
    const names = text.match(/(?<=:)[a-z]+/gi) ?? []
    return [code, names.filter((name) => !['field', 'message', 'other'].includes(name)), text]
  })
  t.strictSame(listed, actual)
})
