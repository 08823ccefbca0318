import { build } from 'esbuild'
import t from 'tap'
import { workbench } from '../cli/workbench.js'

const newApp = await workbench(t)

t.test('a bundler finds no way from the plugin to Drizzle or to the compiler', async (t) => {
  const { metafile } = await build({
    entryPoints: [newApp({}).path('../node_modules/fastify-phalcon-openapi/dist/lib/index.js')],
    bundle: true,
    format: 'esm',
    platform: 'node',
    packages: 'external',
    write: false,
    metafile: true,
  })
  const imported = Object.values(metafile.inputs).flatMap(({ imports }) => imports.map(({ path }) => path))
  t.ok(imported.includes('fastify-plugin'))
  t.strictSame(
    imported.filter((name) => /^(?:drizzle-orm|typescript)\b/.test(name)),
    [],
  )
})

t.test('the option `database` holds for models that are imported after the registration', async (t) => {
  const app = newApp({
    'main.js': `
      import { drizzle } from 'drizzle-orm/libsql'
      import { integer, sqliteTable } from 'drizzle-orm/sqlite-core'
      import Fastify from 'fastify'
      import plugin from 'fastify-phalcon-openapi'
      const database = drizzle(':memory:')
      await database.run('create table rows as select 7 as id')
      const app = Fastify()
      await app.register(plugin, { title: 'Rows', version: '1', database })
      const { Model } = await import('fastify-phalcon-openapi/model')
      class Row extends Model(sqliteTable('rows', { id: integer().primaryKey() })) {}
      app.get('/', async () => (await Row.findFirst()).id)
      console.log((await app.inject('/')).body)`,
  })
  t.match(await app.node('main.js'), { code: 0, stdout: '7\n' })
})

t.test('a docs page that cannot be loaded shows no path of the server', async (t) => {
  const app = newApp({
    'main.js': `
      import Fastify from 'fastify'
      import plugin from 'fastify-phalcon-openapi'
      async function main() {
        const app = Fastify()
        await app.register(plugin, { title: 'Bundled', version: '1' })
        for (const url of ['/docs', '/docs/static/swagger-ui.css', '/api/openapi.json']) {
          const response = await app.inject(url)
          console.log(response.statusCode, response.json().message)
        }
      }
      main()`,
  })
  const ways = { missing: ['@fastify/swagger-ui'], 'bundled without its files': [] }
  for (const [way, external] of Object.entries(ways)) {
    const entryPoints = [app.path('main.js')]
    const outfile = app.path('bundle.cjs')
    await build({ entryPoints, outfile, external, bundle: true, platform: 'node', logLevel: 'error' })
    const { stdout, stderr } = await app.node('bundle.cjs')
    t.equal(stdout, `${'500 The docs page is not available\n'.repeat(2)}200 undefined\n`, way)
    t.match(stderr, /Swagger UI cannot be loaded: .*Install @fastify\/swagger/s, 'the cause is logged')
  }
})
