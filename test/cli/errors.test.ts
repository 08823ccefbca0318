import { buildSync } from 'esbuild'
import t from 'tap'
import { output } from './project.js'
import { workbench } from './workbench.js'

const newApp = await workbench(t)

const server = (imports: string, options: string) => `
  import Fastify from 'fastify'
  import { type ApiError, phalconStyleOpenApi } from 'fastify-phalcon-openapi'
  import { OrderController } from './orders.js'
  import { Missing } from './stock.js'
  ${imports}
  export class Fault {
    reason: string
    details?: unknown
    constructor(error: ApiError) { this.reason = error.message; this.details = error.details }
  }
  const app = Fastify()
  await app.register(phalconStyleOpenApi, {
    title: 'Orders', version: '1', controllers: [OrderController], errorFormat: Fault, errors: [[Missing, 404]], ${options}
  })
  await app.ready()
  const statuses = Object.values(app.openapi().paths).map((item: any) => Object.keys(item.post.responses).join())
  const answers = await Promise.all(['find', 'take'].map((name) => app.inject({ method: 'POST', url: '/orders/' + name })))
  console.log(JSON.stringify([statuses, answers.map((each) => [each.statusCode, each.json()])]))
  await app.close()`

const files = {
  'src/stock.ts': `
    import { HttpError } from 'fastify-phalcon-openapi'
    export class Missing extends Error {}
    class NoStock extends Missing {}
    export function find() { throw new NoStock('No stock') }
    export function take(row: { sku: string }) { throw new HttpError(409, 'Short', { details: row }) }`,
  'src/mail.ts': `
    export class Missing extends Error {}
    export function notify() { throw new Missing() }`,
  'src/orders.ts': `
    import { notify } from './mail.js'
    import { find, take } from './stock.js'
    const row = { sku: 'a', cost: 9 }
    export class OrderController {
      findAction() { find() }
      takeAction() { take(row) }
      notifyAction() { notify() }
    }`,
}

const expected = [
  ['200,404,default', '200,409,default', '200,default'],
  [
    [404, { reason: 'No stock' }],
    [409, { reason: 'Short', details: { sku: 'a' } }],
  ],
]

t.test('errors are mapped from a manifest, where two classes share a name', async (t) => {
  const app = await newApp({ ...files, 'src/server.ts': server('', '') }).build()
  t.strictSame(JSON.parse(await output(app.remove('src').start('dist/server.js'))), expected)
})

t.test('and in a bundle that has renamed them', async (t) => {
  const app = newApp({
    ...files,
    'src/server.ts': server("import manifest from './manifest.js'", 'manifest'),
  })
  await output(app.cli('build', '--module', 'src/manifest.ts'))
  buildSync({
    absWorkingDir: app.folder,
    entryPoints: ['src/server.ts'],
    outfile: 'bundle.js',
    bundle: true,
    minify: true,
    packages: 'external',
    format: 'esm',
    platform: 'node',
    logLevel: 'error',
  })
  t.strictSame(JSON.parse(await output(app.remove('src').start('bundle.js'))), expected)
})
