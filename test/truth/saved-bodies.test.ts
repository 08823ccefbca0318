import t from 'tap'
import { refusal } from '../examples/call.js'
import { startShop } from '../examples/start-example.js'

const shop = await startShop(t)
const user = { name: 'Zoë Müller', email: 'zoe@example.com', age: 30, birthDate: '1990-02-28' }
const json = `${JSON.stringify(user, null, 2)}\n`
const crlf = json.replaceAll('\n', '\r\n')
const utf16 = (text: string) => Buffer.from(text, 'utf16le')

async function post(body: string | Buffer, contentType = 'application/json') {
  const headers = { 'content-type': contentType }
  const response = await fetch(`${shop.origin}/users`, { method: 'POST', headers, body })
  return [response.status, await response.json()]
}

const readable: [title: string, body: string | Buffer, charset?: string][] = [
  ['CRLF', crlf],
  ['CR alone', json.replaceAll('\n', '\r')],
  ['tabs and blank lines', `\n\n${JSON.stringify(user, null, '\t')}\n\n`],
  ['escapes in place of accents', json.replace('ë', '\\u00eb').replace('ü', '\\u00FC')],
  ['a whole number written 30.0', json.replace('30', '30.0')],
  ["Notepad's UTF-8 with a byte-order mark", `\ufeff${crlf}`],
  ["PowerShell's UTF-16", utf16(`\ufeff${crlf}`)],
  ['big-endian UTF-16', utf16(`\ufeff${crlf}`).swap16()],
  ['a byte-order mark that contradicts the header', utf16(`\ufeff${crlf}`), 'utf-8'],
  ['declared Latin-1', Buffer.from(crlf, 'latin1'), 'ISO-8859-1'],
  ['declared Windows-1252', Buffer.from(crlf, 'latin1'), 'windows-1252'],
]

const notUtf8 = [
  400,
  { code: 400, message: 'The body is not valid UTF-8. Send UTF-8, or name the charset in Content-Type.' },
]
const notJson = (cause: string) => [
  400,
  { code: 400, message: 'Invalid JSON body', errors: [`Unexpected ${cause}`] },
]

const refused: [title: string, body: string | Buffer, answer: unknown][] = [
  ['undeclared Latin-1', Buffer.from(crlf, 'latin1'), notUtf8],
  ['UTF-16 without a mark', utf16(crlf), notUtf8],
  ['a trailing comma', json.replace('"\n}', '",\n}'), notJson('"}" at line 6, column 1')],
  ['a comment', `// Zoë\n${json}`, notJson('"/" at line 1, column 1')],
  ['a Markdown fence', `\`\`\`json\n${json}\`\`\``, notJson('"`" at line 1, column 1')],
  ['curly quotes', json.replace('"name"', '“name”'), notJson('"“" at line 2, column 3')],
  ['a number in quotes', json.replace('30', '"30"'), refusal('age must be of type integer')],
  ['a day-first date', json.replace('1990-02-28', '28.02.1990'), refusal('birthDate must be a valid date')],
  [
    'a padded text',
    json.replace('Müller', 'Müller\\u0000'),
    refusal('name contains a character that cannot be stored'),
  ],
]

t.test('a body as an editor or a shell saves it is stored as it was meant', async (t) => {
  for (const [title, body, charset] of readable)
    t.hasStrict(await post(body, charset && `application/json; charset=${charset}`), [201, user], title)
})

t.test('one that would need a guess is refused with its cause', async (t) => {
  for (const [title, body, answer] of refused) t.strictSame(await post(body), answer, title)
  t.match(
    await post(json, 'application/x-www-form-urlencoded'),
    [415, { message: 'expected application/json' }],
    "curl's default media type",
  )
})
