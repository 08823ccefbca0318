import { readFileSync } from 'node:fs'
import t from 'tap'
import { parse } from 'yaml'
import { assertValidDocument } from '../harness/contract.js'
import { output } from './project.js'
import { shop } from './shop.js'
import { workbench } from './workbench.js'

const newApp = await workbench(t)
const app = await newApp({
  ...shop,
  'src/host.ts': `
    import Fastify from 'fastify'
    import plugin, { ApiIgnore, ApiSecurity } from 'fastify-phalcon-openapi'

    export class OrderController {
      @ApiSecurity('bearerAuth', ['read', 'write'])
      getAction(id: number): 'yes' | 'no' { return 'yes' }
      @ApiIgnore()
      purgeAction() {}
    }

    export default function createApp() {
      const app = Fastify({ logger: true, pluginTimeout: 0 })
      app.log.info('Starting')
      console.log('Connecting')
      setInterval(() => {}, 1000)
      app.get('/health', () => 'ok')
      app.register(async (scope) => {
        await scope.register(plugin, {
          title: 'Orders',
          version: '1.0',
          controllers: [OrderController],
          security: { bearerAuth: { type: 'http', scheme: 'bearer' } },
          authenticate: { bearerAuth: 'external' },
        })
        scope.put('/files/:name', { schema: { security: [{ bearerAuth: [] }] } }, () => 'ok')
      }, { prefix: '/v1' })
      return app
    }`,
  'src/quiet.ts': `
    import Fastify from 'fastify'
    import plugin from 'fastify-phalcon-openapi'
    import { OrderController } from './host.js'

    const security = { bearerAuth: { type: 'http', scheme: 'bearer' } } as const
    export default () =>
      Fastify({ logger: { stream: { write() {} } } })
        .register(plugin, { title: 'Orders', version: '1', controllers: [OrderController], security })`,
}).build()
const read = (file: string): string => readFileSync(app.path(file), 'utf8')

t.test('--help and --version', async (t) => {
  t.match(await output(app.cli('--help')), /build[^]*--module[^]*export MODULE[^]*--check[^]*routes MODULE/)
  t.match(await output(app.cli('export', '-h')), /^Usage/)
  const { version } = JSON.parse(readFileSync(new URL('../../package.json', import.meta.url), 'utf8'))
  t.equal(await output(app.cli('--version')), `${version}\n`)
})

t.test('export prints the document alone, from TypeScript or JavaScript, and ends', async (t) => {
  const { code, stdout, stderr } = await app.cliProcess('export', 'src/host.ts')
  t.equal(code, 0)
  t.hasOwnProps(JSON.parse(stdout).paths, ['/v1/orders/{id}', '/v1/files/{name}'])
  await assertValidDocument(t, JSON.parse(stdout))
  t.match(stderr, /Starting[^]*Connecting/)
  t.equal(await output(app.cli('export', 'dist/host.js')), stdout)
})

t.test('YAML says the same as JSON, to a reader of version 1.1 too', async (t) => {
  await output(app.cli('export', 'dist/host.js', '-o', 'out/api.json'))
  await output(app.cli('export', 'dist/host.js', '-o', 'out/api.yml'))
  t.match(read('out/api.yml'), /^openapi: /)
  t.strictSame(parse(read('out/api.yml'), { version: '1.1' }), JSON.parse(read('out/api.json')))
  t.equal(await output(app.cli('export', 'dist/host.js', '--format', 'yaml')), read('out/api.yml'))
})

t.test('--check fails if the file is missing or differs, and writes nothing', async (t) => {
  const check = () => app.cli('export', 'dist/app.js', '-o', 'api.json', '--check')
  t.match(await check(), { code: 1, stderr: /api\.json does not exist/ })
  await output(app.cli('export', 'dist/app.js', '-o', 'api.json'))
  app.write({ 'api.json': read('api.json').replaceAll('\n', '\r\n') })
  t.match(await check(), { code: 0 })
  app.write({ 'api.json': read('api.json').replace('Shop', 'Store') })
  t.match(await check(), { code: 1, stderr: /api\.json differs .* at line 4/ })
  t.match(read('api.json'), 'Store')
})

t.test('routes lists actions and plain routes', async (t) => {
  t.strictSame((await output(app.cli('routes', 'dist/host.js'))).trimEnd().split('\n'), [
    'VERB  PATH              ACTION                       SECURITY',
    'GET   /health           (plain route)                -',
    'PUT   /v1/files/{name}  (plain route)                bearerAuth',
    'POST  /v1/orders/purge  OrderController.purgeAction  -',
    'GET   /v1/orders/{id}   OrderController.getAction    bearerAuth(read, write)',
  ])
})

t.test('routes shows the default scheme on actions, and not on plain routes', async (t) => {
  const guarded = read('dist/host.js').replace(
    'authenticate:',
    "defaultSecurity: 'bearerAuth', authenticate:",
  )
  const table = await output(app.write({ 'dist/guarded.js': guarded }).cli('routes', 'dist/guarded.js'))
  t.match(table, /OrderController\.purgeAction +bearerAuth$/m)
  t.match(table, /OrderController\.getAction +bearerAuth\(read, write\)$/m)
  t.match(table, /\/health +\(plain route\) +-$/m)
})

t.test('MODULE may be CommonJS, compiled or not', async (t) => {
  const commonJs = await newApp({ ...shop, 'package.json': { name: 'app' } }).build()
  const expected = await output(app.cli('export', 'dist/app.js'))
  t.equal(await output(commonJs.cliProcess('export', 'src/app.ts')), expected)
  t.equal(await output(commonJs.cli('export', 'dist/app.js')), expected)
})

t.test('MODULE may export a plugin, of any style', async (t) => {
  const register = `scope.register(plugin, { title: 'Shop', version: '1.0.0', controllers: [UserController] })`
  const imports = `import plugin from 'fastify-phalcon-openapi'\nimport { UserController } from './controllers/user.js'\n`
  const plugins = {
    async: `export default async (scope, options) => { await ${register} }`,
    callback: `export default function (scope, options, done) { ${register}; done() }`,
    short: `export default async (scope) => { await ${register} }`,
  }
  const expected = await output(app.cli('export', 'dist/app.js'))
  for (const [name, text] of Object.entries(plugins)) {
    app.write({ [`dist/${name}.js`]: imports + text })
    t.equal(await output(app.cli('export', `dist/${name}.js`)), expected, name)
  }
  t.match(await output(app.cli('routes', 'dist/async.js')), /POST +\/users +UserController\.createAction/)
  app.write({ 'dist/factory.js': `import make from './app.js'\nexport default (options, more) => make()` })
  t.equal(await output(app.cli('export', 'dist/factory.js')), expected, 'a factory with parameters stays one')
})

t.test('export prints warnings, wherever the app logs', async (t) => {
  const { code, stderr } = await app.cli('export', 'dist/quiet.js')
  t.equal(code, 0)
  t.match(stderr, /^Warning FST_PHALCON_UNCHECKED_SECURITY: src\/host\.ts:\d+ OrderController\.getAction/m)
})

const wrongLines: [string, RegExp][] = [
  ['', /Name a command/],
  ['deploy', /no command "deploy"/],
  ['build --fast', /Unknown option '--fast'/],
  ['build --check', /build has no option --check/],
  ['build --module', /--module.*missing/],
  ['build --module manifest.json', /ends in \.ts/],
  ['build src', /Unexpected argument "src"/],
  ['export', /needs the MODULE/],
  ['export dist/app.js --check', /-o FILE/],
  ['export dist/app.js --format xml', /json or yaml/],
]
t.test('a wrong command line exits with 2', async (t) => {
  for (const [line, stderr] of wrongLines)
    t.match(await app.cli(...line.split(' ').filter(Boolean)), { code: 2, stdout: /^$/, stderr }, line)
})

const wrongModules: [string, RegExp][] = [
  ['export const app = 1', /must default-export a function/],
  ['export default () => {}', /must return the Fastify app/],
  ['export default (', /Cannot load wrong\.js/],
  [`export default () => { throw new Error('No database') }`, /No database/],
  [`export default () => new Promise(() => setTimeout(() => { throw new Error('Late') }))`, /Late/],
  ['export default () => new Promise(() => {})', /never happens/],
  [`import Fastify from 'fastify'; export default () => Fastify()`, /does not register/],
]
t.test('a failure exits with 1, shows no stack, and leaves the file whole', async (t) => {
  t.match(await app.cli('routes', 'none.ts'), { code: 1, stderr: /none\.ts is no file/ })
  t.match(await app.cli('export', 'dist/app.js', '-o', 'src'), { code: 1, stderr: /Cannot write src/ })
  for (const [text, message] of wrongModules) {
    const { code, stderr } = await app
      .write({ 'wrong.js': text, 'kept.json': '{}' })
      .cliProcess('export', 'wrong.js', '-o', 'kept.json')
    t.strictSame([code, read('kept.json')], [1, '{}'], text)
    t.match(stderr, message)
    t.notMatch(stderr, /^\s+at /m)
  }
})
