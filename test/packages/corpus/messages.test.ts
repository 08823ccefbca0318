import { phalconStyleOpenApi } from 'fastify-phalcon-openapi'
import t from 'tap'
import { errorsOf, send } from '../../harness/send.js'
import { newApp } from '../../harness/start-app.js'
import { OpenaiController } from './controllers/openai.js'
import { SlackController } from './controllers/slack.js'

const app = newApp(t)
const controllers = [OpenaiController, SlackController]
await app.register(phalconStyleOpenApi, { title: 'Messages', version: '1', controllers, cache: false })

const messages = [{ role: 'user', content: 'Hello' }]

const cases: [path: string, body: object, errors: string[]][] = [
  ['openais', { messages }, ['model is required']],
  ['openais', { messages, stream: true }, ['model is required']],
  [
    'openais',
    { model: 'any', messages: [{ role: 'tool', content: 'a' }] },
    ['messages[0].tool_call_id is required'],
  ],
  [
    'openais',
    { model: 'any', messages: [{ role: 'user', content: [{ type: 'image_url', image_url: { url: 5 } }] }] },
    ['messages[0].content[0].image_url.url must be of type string'],
  ],
  ['slacks', { type: 'image', image_url: 'https://example.com/a.png' }, ['alt_text is required']],
  [
    'slacks',
    { type: 'image', alt_text: 'a', slack_file: { id: 5 } },
    ['slack_file.id must be of type string'],
  ],
]

t.test('the message comes from the closest member', async (t) => {
  for (const [path, body, errors] of cases)
    t.strictSame(errorsOf(await send(app, `POST /${path}`, body)), errors)
})

t.test('a misspelt tag is told all the values, each once', async (t) => {
  const [error, ...others] = errorsOf(await send(app, 'POST /slacks', { type: 'heder' }))
  const listed = error!.replace('type must be one of: ', '').split(', ')
  t.strictSame(others, [])
  t.strictSame(listed, [...new Set(listed)])
  for (const type of ['header', 'image', 'section', 'divider']) t.ok(listed.includes(type), type)
})
