import { readFileSync, writeFileSync } from 'node:fs'
import t from 'tap'
import { stringify } from 'yaml'
import { output } from '../cli/project.js'
import { workbench } from '../cli/workbench.js'
import { type Json, refTo } from '../harness/document.js'
import { documentOf, echo, jsonOf, objectOf } from './run-diff.js'

const newApp = await workbench(t)
const text = { type: 'string' }
const users = (fields: Json) =>
  documentOf({ '/users': { post: { requestBody: jsonOf(refTo('User')) } } }, { User: objectOf(fields) })
const old = users({ 'größe?': text })
const project = newApp({
  'old.json': old,
  'safe.json': users({ 'größe?': text, 'note?': text }),
  'new.json': users({ größe: text, age: text, 'note?': text }),
})
const idsIn = (report: string): string[] => report.match(/\b[\da-f]{12}\b/g)!

t.test('the report groups the changes, and the exit code says whether callers may break', async (t) => {
  t.match(await project.cli('diff', 'old.json', 'old.json'), {
    code: 0,
    stdout: /^No changes\.\n$/,
    stderr: /^$/,
  })
  t.match(await project.cli('diff', 'old.json', 'safe.json'), { code: 0, stdout: /^Safe \(1\)/ })
  const { code, stdout, stderr } = await project.cli('diff', 'old.json', 'new.json')
  t.equal(code, 1)
  t.match(stderr, /Callers may break.*--accept/)
  // Users keep these ids in their files, so a later release must give the same.
  t.strictSame(stdout.split('\n'), [
    'Breaks callers (2)',
    '  a62fad82a6da  POST /users, request body, age: It is new, and required.',
    '  fd928852c103  POST /users, request body, größe: It is now required.',
    '',
    'Safe (1)',
    '  976225066531  POST /users, request body, note: It is new, and optional.',
    '',
  ])
})

t.test('--accept lets the listed changes pass, and says which ids match nothing', async (t) => {
  const [first, second] = idsIn((await project.cli('diff', 'old.json', 'new.json')).stdout)
  const run = (accepted: string, ...more: string[]) =>
    project.write({ accepted }).cli('diff', 'old.json', 'new.json', '--accept', 'accepted', ...more)
  t.match(await run(`${first}\n# ${second}`), { code: 1, stdout: /^Breaks callers \(1\)[^]*Accepted \(1\)/ })

  const all = `\uFEFF${first} # Agreed\r\n\r\n  ${second!.toUpperCase()}  POST /users, pasted\r\n0123456789ab#old`
  const { code, stdout, stderr } = await run(all, '--format', 'json')
  t.equal(code, 0)
  t.equal(stderr, 'Warning: 0123456789ab in accepted matches no change.\n')
  const report = JSON.parse(stdout)
  t.match(report, { ok: true, unusedIds: ['0123456789ab'] })
  t.strictSame(report.changes[0], {
    id: first,
    verdict: 'breaks',
    operation: 'POST /users',
    place: 'request body',
    path: 'age',
    message: 'It is new, and required.',
    accepted: true,
  })

  t.match(await run('# Notes\nall'), {
    code: 1,
    stdout: /^$/,
    stderr: /accepted:2: "all" is not the id of a change/,
  })
  t.match(await project.cli('diff', 'old.json', 'old.json', '--accept', 'no'), {
    code: 1,
    stderr: /no does not exist/,
  })
})

t.test("users' text stays text", async (t) => {
  const value = '<b>|`a` *b* [c](https://example.com) @kim #7\n# Safe\u001b[2K\u202e'
  const [before, after] = [[value, 1], [1]].map((values) => documentOf({ '/a\nb': echo({ enum: values }) }))
  project.write({ 'a.json': before, 'b.json': after })
  const plain = await project.cli('diff', 'a.json', 'b.json')
  t.equal(plain.stdout.split('\n').length, 6)
  t.match(plain.stdout, 'POST /a\\u000ab,')

  after.paths['/a\nb'] = echo({ enum: ['x', 1] })
  const { stdout } = await project
    .write({ 'b.json': after })
    .cli('diff', 'a.json', 'b.json', '--format', 'markdown')
  t.strictSame(
    stdout
      .replace(/[\da-f]{12}/, 'id')
      .split('\n')
      .slice(0, 5),
    [
      '### Breaks callers (2)',
      '',
      '| Id | Operation | Place | Field | Change |',
      '| --- | --- | --- | --- | --- |',
      '| `id` | POST /a\\\\u000ab | request body |  | It can no longer be "\\<b\\>\\|\\`a\\` \\*b\\* \\[c\\](https\\://example.com) @<!-- -->kim #<!-- -->7\\\\n# Safe\\\\u001b\\[2K\\\\u202e". |',
    ],
  )
})

t.test('JSON and YAML are read as people save them', async (t) => {
  const [json, yaml] = [JSON.stringify(old, null, '\t'), stringify(old)]
  const utf16 = Buffer.from(`\uFEFF${yaml}`, 'utf16le')
  const files = {
    'bom.json': `\uFEFF${json.replaceAll('\n', '\r\n')}`,
    'bom.yaml': `\uFEFF# The API\n---\n${yaml}`.replaceAll('\n', '\r\n'),
    'mac.yaml': yaml.replaceAll('\n', '\r'),
    'flow.yml': stringify(old, { collectionStyle: 'flow' }),
    'merged.yaml': yaml
      .replace('info:', 'info: &info')
      .replace('components:', 'tags: [{ <<: *info }]\ncomponents:'),
    'no-extension': json,
    'utf16.yaml': utf16,
    'utf16be.yaml': Buffer.from(utf16).swap16(),
  }
  for (const [file, content] of Object.entries(files)) {
    writeFileSync(project.path(file), content)
    t.equal(await output(project.cli('diff', 'old.json', file)), 'No changes.\n', file)
  }
})

t.test('a file that cannot be compared is named, with the cause', async (t) => {
  const withOperation = (post: Json) => documentOf({ '/a': { post } })
  const withSchema = (schema: Json, schemas = {}) => documentOf({ '/a': echo(schema) }, schemas)
  const cases: [file: string, content: Json, cause: RegExp][] = [
    ['empty.yaml', '\n', /is empty/],
    ['cut.json', '{\n"openapi": "3.1.0"\n"info"', /is not valid JSON: .* at line 3/],
    ['cut.yaml', 'openapi: 3.1.0\ninfo: [', /is not valid YAML: .* at line 2/],
    ['twice.yaml', 'paths: {}\npaths: {}', /is not valid YAML: duplicated .* at line 2/],
    ['circle.yaml', 'a: &a [*a]', /is not valid YAML: .*circular/],
    ['page.html', '<html>Sign in</html>', /is not an OpenAPI document/],
    ['3.0.json', { ...old, openapi: '3.0.3' }, /says that it is OpenAPI "3.0.3"/],
    ['2.json', { swagger: '2.0' }, /says that it is OpenAPI "2.0"/],
    ['no-paths.json', { ...old, paths: undefined }, /neither paths nor webhooks/],
    ['list.json', { ...old, paths: [] }, /paths must be an object/],
    [
      'twins.json',
      documentOf({ '/{a}': echo({}), '/{b}': echo({}) }),
      /POST \/{a} and POST \/{b} are the same operation/,
    ],
    [
      'parameter.json',
      withOperation({ parameters: [{ name: 'a', in: 'body' }] }),
      /parameter a of POST \/a must be in/,
    ],
    ['required.json', withOperation({ requestBody: { required: 'yes' } }), /must be true or false/],
    [
      'status.json',
      withOperation({ responses: { ok: {} } }),
      /"ok" in the responses of POST \/a is no status/,
    ],
    ['schema.json', withSchema('string'), /must be a schema/],
    ['lost.json', withSchema(objectOf({ a: refTo('Lost') })), /schemas\/Lost leads nowhere/],
    ['loop.json', withSchema(refTo('A'), { A: refTo('B'), B: refTo('A') }), /leads back to itself/],
    ['outside.json', withSchema({ $ref: 'user.json' }), /refers to user.json, outside itself/],
  ]
  for (const [file, content, cause] of cases) {
    const { code, stdout, stderr } = await project.write({ [file]: content }).cli('diff', 'old.json', file)
    t.match({ code, stdout, stderr }, { code: 1, stdout: /^$/, stderr: cause }, file)
    t.match(stderr, `phalcon-openapi: ${file} `)
  }
  writeFileSync(project.path('latin.json'), JSON.stringify(old), 'latin1')
  t.match(await project.cli('diff', 'latin.json', 'old.json'), {
    code: 1,
    stderr: /latin.json is not valid UTF-8/,
  })
  t.match(await project.cli('diff', 'gone.json', 'old.json'), { code: 1, stderr: /gone.json does not exist/ })
  t.match(await project.cli('diff', 'old.json', 'gone.ts'), { code: 1, stderr: /gone.ts does not exist/ })
  t.match(await project.cli('diff', '..', 'old.json'), { code: 1, stderr: /is a folder/ })
})

t.test('a wrong command line is exit code 2', async (t) => {
  t.match(await project.cli('diff', 'old.json'), { code: 2, stderr: /diff needs OLD and NEW/ })
  t.match(await project.cli('diff', 'a', 'b', '--format', 'yaml'), {
    code: 2,
    stderr: /text, json or markdown/,
  })
})

t.test('two checkouts of an app are each read with their own controllers', async (t) => {
  const checkout = (type: string) => ({
    'package.json': { private: true, type: 'module' },
    'src/controllers/note.ts': `export class NoteController { getAction(): { id: ${type} } { throw new Error() } }`,
    'src/app.ts': `
      import Fastify from 'fastify'
      import plugin from 'fastify-phalcon-openapi'
      console.log('Starting')
      const options = { title: 'Notes', version: '1', controllers: 'src/controllers' }
      export default () => Fastify({ pluginTimeout: 0 }).register(plugin, options)`,
  })
  const [before, after] = [newApp(checkout('number')), newApp(checkout('string'))]
  const { code, stdout } = await after.cliProcess(
    'diff',
    before.path('src/app.ts'),
    'src/app.ts',
    '--format',
    'json',
  )
  t.equal(code, 1)
  t.match(JSON.parse(stdout).changes, {
    length: 1,
    0: { path: 'id', message: 'It was a number, and is now text.' },
  })

  after.write({
    'old.json': readFileSync(project.path('old.json'), 'utf8'),
    'broken.js': 'throw new Error("No database")',
  })
  t.match(await after.cliProcess('diff', 'old.json', 'broken.js'), {
    code: 1,
    stdout: /^$/,
    stderr: /No database[^]*broken.js gave no document/,
  })
})

t.test('--audience chooses the document that export writes and that diff compares', async (t) => {
  const source = (type: string) => `
    import Fastify from 'fastify'
    import plugin from 'fastify-phalcon-openapi'
    export default async function createApp() {
      const app = Fastify({ pluginTimeout: 0 })
      await app.register(plugin, { title: 'Shop', version: '1', audiences: { staff: {} } })
      app.get('/refunds', { schema: { 'x-audience': 'staff', response: { 200: { type: '${type}' } } } }, () => 1)
      return app
    }`
  const app = newApp({ 'old.mjs': source('number'), 'new.mjs': source('string') })
  t.match(await app.cliProcess('export', 'old.mjs', '--audience', 'staff', '-o', 'staff.yaml'), { code: 0 })
  t.match(await app.cliProcess('diff', 'staff.yaml', 'new.mjs', '--audience', 'staff'), {
    code: 1,
    stdout: /GET \/refunds, response 200: It was a number, and is now text/,
  })
  t.match(await app.cliProcess('diff', 'old.mjs', 'new.mjs'), { code: 0, stdout: /^No changes/ })
  t.match(await app.cliProcess('diff', 'staff.yaml', 'new.mjs', '--audience', 'staf'), {
    code: 1,
    stdout: /^$/,
    stderr: /--audience names the audience "staf".*one of: staff/,
  })
  t.match(await app.cli('diff', 'staff.yaml', 'staff.yaml', '--audience', 'staff'), {
    code: 2,
    stderr: /both documents/,
  })
})
