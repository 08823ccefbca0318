import { createRequire } from 'node:module'
import { fileURLToPath } from 'node:url'
import { isDeepStrictEqual } from 'node:util'
import { phalconStyleOpenApi } from 'fastify-phalcon-openapi'
import t from 'tap'
import type { Json } from '../../harness/document.js'
import { errorsOf, send } from '../../harness/send.js'
import { newApp } from '../../harness/start-app.js'
import { Random } from '../../truth/random.js'
import { compilerAccepts } from './compiler-accepts.js'
import { GithubController } from './controllers/github.js'

// For every value of every payload: SPOILED_VALUES=Infinity npm run test:corpus -- github-payloads.test.ts
const valuesPerPayload = Number(process.env.SPOILED_VALUES ?? 10)

const typesFile = fileURLToPath(new URL('node_modules/@octokit/webhooks-types/schema.js', import.meta.url))
const isWebhookEvent = (values: unknown[]) => compilerAccepts(typesFile, 'WebhookEvent', values)

const events: { examples: Json[] }[] = createRequire(import.meta.url)('@octokit/webhooks-examples')
const examples = events.flatMap((event) => event.examples)
const compiles = isWebhookEvent(examples)
const payloads = examples.filter((_, index) => compiles[index])

const app = newApp(t)
await app.register(phalconStyleOpenApi, {
  title: 'Hooks',
  version: '1',
  controllers: [GithubController],
  cache: false,
})
const post = (body: unknown) => send(app, 'POST /githubs', body)

interface Place {
  /** As a message names it. */
  name: string
  parent: Json
  key: string
}

function placesIn(parent: Json, prefix = ''): Place[] {
  if (typeof parent !== 'object' || parent === null) return []
  return Object.keys(parent).flatMap((key) => {
    const name = Array.isArray(parent) ? `${prefix}[${key}]` : `${prefix}.${key}`.replace(/^\./, '')
    return [{ name, parent, key }, ...placesIn(parent[key], name)]
  })
}

function ofAnotherType(value: unknown): unknown {
  if (value === null) return [[1]]
  return typeof value === 'number' ? true : 5
}

function spoiled(payload: Json, { parent, key }: Place): unknown {
  const text = JSON.stringify(payload, function (name, value) {
    return this === parent && name === key ? ofAnotherType(value) : value
  })
  return JSON.parse(text)
}

await t.test('each payload that the compiler accepts comes back unchanged', async (t) => {
  const changed: string[] = []
  for (const payload of payloads) {
    const response = await post(payload)
    if (!isDeepStrictEqual(response.json(), payload))
      changed.push(`${examples.indexOf(payload)}: ${response.body.slice(0, 200)}`)
  }
  t.comment(`${payloads.length} of ${examples.length} payloads compile`)
  t.ok(payloads.length > 100)
  t.strictSame(changed, [])
})

await t.test('a payload that only has undeclared keys is taken', async (t) => {
  const refused: string[] = []
  for (const payload of payloads) {
    const text = JSON.stringify(payload, (_, part) => (part?.node_id ? { ...part, added_later: 1 } : part))
    refused.push(...errorsOf(await post(JSON.parse(text))))
  }
  t.strictSame(refused, [])
})

await t.test('one value of a wrong type is a 422 that names it', { timeout: 0 }, async (t) => {
  const random = new Random(1)
  const taken: { name: string; body: unknown }[] = []
  const unnamed: string[] = []
  let refusedCount = 0
  for (const payload of payloads) {
    const all = placesIn(payload)
    const places =
      all.length <= valuesPerPayload
        ? all
        : random.list(valuesPerPayload, valuesPerPayload, () => random.pick(all))
    for (const place of places) {
      const body = spoiled(payload, place)
      const response = await post(body)
      if (response.statusCode !== 422) {
        taken.push({ name: `${examples.indexOf(payload)} ${place.name}: ${response.statusCode}`, body })
        continue
      }
      refusedCount++
      const errors = errorsOf(response)
      const isNamed = errors.some((error) => [' ', '['].some((next) => error.startsWith(place.name + next)))
      if (!isNamed) unnamed.push(`${place.name}: ${errors[0]}`)
    }
  }
  // A value inside an `unknown` has no wrong type.
  const isValid = isWebhookEvent(taken.map(({ body }) => body))
  const wronglyTaken = taken.filter(({ name }, index) => !isValid[index] || !name.endsWith('201'))
  t.comment(
    `${refusedCount} refused, ${unnamed.length} of them without the value's name; ${taken.length} taken`,
  )
  t.strictSame(
    wronglyTaken.map(({ name }) => name),
    [],
    'only what the compiler accepts is taken',
  )
  t.ok(unnamed.length <= refusedCount / 100, 'at least 99 of 100 messages name the value', { unnamed })
})
