import { execFile } from 'node:child_process'
import { fileURLToPath } from 'node:url'
import { promisify } from 'node:util'
import t from 'tap'
import { assertValidDocument } from '../harness/contract.js'
import { operationOf } from '../harness/document.js'
import { answerOf, errorsOf, send } from '../harness/send.js'
import { startApp, startUpError } from '../harness/start-app.js'
import { dtos, VoteController } from './fixtures/private-dto.js'

const fixture = (path: string) => fileURLToPath(new URL(`./fixtures/${path}`, import.meta.url))

/** No app closes itself, so the process ends only if the plugin has closed the compiler. */
async function run(project: string, cwd = fixture(project)) {
  const command = ['--import=tsx', fixture(`${project}/app.ts`)]
  const { stdout } = await promisify(execFile)(process.execPath, command, { cwd, timeout: 120_000 })
  return JSON.parse(stdout)
}

async function assertWorks(t, { good, bad, document }) {
  t.strictSame(good, { instance: true, note: null })
  t.strictSame(bad.errors, ['stars must be at least 1'])
  t.strictSame(document.components.schemas.Vote.properties.note.type, ['string', 'null'])
  await assertValidDocument(t, document)
}

t.test(
  'a whole app in one file with top-level await works, and gives the same document from any folder',
  async (t) => {
    const result = await run('one-file')
    await assertWorks(t, result)
    t.equal(JSON.stringify((await run('one-file', fixture(''))).document), JSON.stringify(result.document))
  },
)

t.test('experimentalDecorators work on fields, methods and classes', async (t) => {
  const result = await run('legacy-decorators')
  await assertWorks(t, result)
  t.hasStrict(result.document.components.schemas.Vote.properties.stars, { minimum: 1, maximum: 5 })
  t.strictSame(operationOf(result.document, 'POST /polls/votes').tags, ['Polls'])
})

t.test('a tsconfig with baseUrl, node resolution and no strictNullChecks is read right', async (t) => {
  await assertWorks(t, await run('old-tsconfig'))
})

t.test('a DTO that no module exports stops start-up, with both fixes', async (t) => {
  const { code, message } = await startUpError(t, { controllers: [VoteController] })
  t.equal(code, 'FST_PHALCON_UNREACHABLE')
  for (const part of [/private-dto\.ts:\d+/, /\bVote\b/, /export/i, 'dtos']) t.match(message, part)
})

t.test('dtos makes such a class reachable', async (t) => {
  const app = await startApp(t, { controllers: [VoteController], dtos: dtos() })
  t.strictSame(answerOf(await send(app, 'POST /votes', { stars: 1 })), [201, { instance: true }])
  t.strictSame(errorsOf(await send(app, 'POST /votes', { stars: 0 })), ['stars must be at least 1'])
})

t.test('the tsconfig option names the project to read', async (t) => {
  const app = await startApp(t, {
    controllers: [VoteController],
    dtos: dtos(),
    tsconfig: fixture('../../../tsconfig.json'),
  })
  t.strictSame(errorsOf(await send(app, 'POST /votes', { stars: 'x' })), ['stars must be of type integer'])
})
