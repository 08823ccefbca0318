import { fileURLToPath } from 'node:url'
import t from 'tap'
import { answerOf, errorsOf, send } from '../harness/send.js'
import { startApp, startUpError } from '../harness/start-app.js'
import { dtos, VoteController } from './fixtures/private-dto.js'

const fixture = (path: string) => fileURLToPath(new URL(`./fixtures/${path}`, import.meta.url))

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
