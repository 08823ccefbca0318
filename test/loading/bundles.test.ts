import { build } from 'esbuild'
import t from 'tap'
import { output } from '../cli/project.js'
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

t.test('an action that is newer than the manifest of a bundle is reported', async (t) => {
  const controller = (more: string): string =>
    `export class PingController { listAction() { return 1 }\n private logAction() {}\n ${more} }`
  const app = newApp({
    'src/manifest.ts': 'export default {}',
    'src/ping.ts': controller(''),
    'src/main.ts': `
      import Fastify from 'fastify'
      import plugin from 'fastify-phalcon-openapi'
      import manifest from './manifest.js'
      import { PingController } from './ping.js'
      const options = { title: 'Ping', version: '1', controllers: [PingController], manifest }
      Fastify().register(plugin, options).ready().then(() => console.log('ready'))`,
  })
  await output(app.cli('build', '--module', 'src/manifest.ts'))
  const bundleAndStart = async () => {
    const files = { entryPoints: [app.path('src/main.ts')], outfile: app.path('bundle.cjs') }
    const external = ['@fastify/swagger-ui']
    // The tsconfig gives Fastify a stand-in for its types.
    await build({
      ...files,
      external,
      bundle: true,
      minify: true,
      platform: 'node',
      tsconfigRaw: {},
      logLevel: 'error',
    })
    return app.copy().remove('src').node('bundle.cjs')
  }
  t.strictSame(await bundleAndStart(), { code: 0, stdout: 'ready\n', stderr: '' }, 'a private method is not')

  app.write({ 'src/ping.ts': controller('getAction(id: string) { return id }') })
  const stderr = /FST_PHALCON_UNLISTED_ACTION.*PingController\.getAction\(\).*has no route.*build --module/
  t.match(await bundleAndStart(), { code: 0, stdout: 'ready\n', stderr })
})
