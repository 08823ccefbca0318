import { execFile } from 'node:child_process'
import { readdirSync } from 'node:fs'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import Fastify from 'fastify'
import t, { type Test } from 'tap'
import { phalconStyleOpenApi } from 'fastify-phalcon-openapi'
import { options as newsletter } from '../../../examples/postgres/app.js'
import buildShop from '../../../examples/shop/app.js'
import type { Json } from '../../harness/document.js'
import { startApp } from '../../harness/start-app.js'
import { buildConduit } from '../../examples/conduit/build-conduit.js'
import { SizeController } from './linted-controllers.js'
import { newDatabaseFile } from '../../examples/start-example.js'

const here = fileURLToPath(new URL('.', import.meta.url))
const offline = {
  ...process.env,
  NODE_OPTIONS: '',
  REDOCLY_TELEMETRY: 'off',
  REDOCLY_SUPPRESS_UPDATE_NOTICE: 'true',
}

/** A linter's findings. It exits with 1 when it has any errors. */
function run(linter: string, args: string[], cwd: string): Promise<Json> {
  return new Promise<string>((resolve, reject) => {
    const options = { cwd, env: offline, maxBuffer: 2 ** 26 }
    execFile(join(here, 'node_modules/.bin', linter), args, options, (error, output) =>
      output ? resolve(output) : reject(error),
    )
  }).then(JSON.parse)
}

async function errorsOf(cwd: string, file: string) {
  const [redocly, spectral] = await Promise.all([
    run('redocly', ['lint', file, '--extends=recommended', '--format=json', '--max-problems=1000'], cwd),
    run('spectral', ['lint', file, '--ruleset=rules.json', '--format=json', '--quiet'], cwd),
  ])
  return {
    redocly: redocly.problems
      .filter(({ severity }) => severity === 'error')
      .map(({ ruleId, location }) => `${ruleId} ${location[0].pointer}`),
    spectral: spectral
      .filter(({ severity }) => severity === 0)
      .map(({ code, path }) => `${code} ${path.join('/')}`),
  }
}

const folderWith = (t: Test, document: Json) =>
  t.testdir({
    'rules.json': JSON.stringify({ extends: [['spectral:oas', 'recommended']] }),
    'openapi.json': JSON.stringify(document),
  })

const apps = {
  conduit: () => buildConduit(),
  // Its own buildApp would connect to a server, which the document does not need.
  postgres: async () => Fastify({ pluginTimeout: 0 }).register(phalconStyleOpenApi, newsletter),
  shop: () => buildShop(newDatabaseFile()),
}

t.test('every example is linted', async (t) => {
  const entries = readdirSync(join(here, '../../../examples'), { withFileTypes: true })
  t.strictSame(
    Object.keys(apps),
    entries.filter((entry) => entry.isDirectory()).map(({ name }) => name),
  )
})

for (const [name, build] of Object.entries(apps)) {
  t.test(`neither linter finds an error in the document of ${name}`, async (t) => {
    const app = await build()
    t.teardown(() => app.close())
    await app.ready()
    t.strictSame(await errorsOf(folderWith(t, app.openapi()), 'openapi.json'), { redocly: [], spectral: [] })
  })
}

t.test("nor in the shop's staff document, which has a webhook as the main one does", async (t) => {
  const app = await apps.shop()
  t.teardown(() => app.close())
  await app.ready()
  const document = app.openapi('staff')
  t.ok(document.paths['/reports/totals'] && document.webhooks?.['order.placed'])
  t.strictSame(await errorsOf(folderWith(t, document), 'openapi.json'), { redocly: [], spectral: [] })
})

t.test('nor in one with hard types and plain routes', async (t) => {
  const security = { key: { type: 'apiKey', in: 'header', name: 'x-key' } }
  const options = { controllers: [SizeController], security, authenticate: { key: 'external' } }
  const app = await startApp(t, options, {
    after(app) {
      const body = {
        type: 'object',
        properties: { any: { type: 'array' }, pick: { type: 'string', enum: ['a'], nullable: true } },
      }
      app.post('/plain/:id?', { schema: { body, operationId: 'plain' } }, async () => '')
      app.get('/versioned', { constraints: { version: '1.0.0' } }, async () => '')
    },
  })
  t.strictSame(await errorsOf(folderWith(t, app.openapi()), 'openapi.json'), { redocly: [], spectral: [] })
})

t.test('both find the errors of a faulty document', async (t) => {
  const paths = { '/users/{id}': { get: { responses: { 200: { description: 'OK' } } } } }
  const folder = folderWith(t, { openapi: '3.1.0', info: { title: 'Faulty', version: '1' }, paths })
  const { redocly, spectral } = await errorsOf(folder, 'openapi.json')
  t.match(redocly.join(), 'operation-summary')
  t.match(spectral.join(), 'path-params')
})
