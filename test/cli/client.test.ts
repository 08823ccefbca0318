import { readFileSync } from 'node:fs'
import t from 'tap'
import { output } from './project.js'
import { workbench } from './workbench.js'

const newApp = await workbench(t)
const uses = `
  const app = await createApp()
  const api = createClient({ fetch: fetchOf(app) })
  const order = unwrap(await api.getOrder({ path: { id: 7 } }))
  const bound = bindController(new OrderController(), { principal: 'kim' })
  console.log(order.id, order.at.getTime(), bound.principal)`

const files = {
  'src/app.ts': `
    import Fastify from 'fastify'
    import { ApiAudience, ApiController, phalconStyleOpenApi } from 'fastify-phalcon-openapi'

    export class OrderController extends ApiController {
      getAction(id: number) { return { id, at: new Date(5) } }
    }
    export interface Refund { cents: bigint }
    @ApiAudience('staff')
    export class RefundController {
      listAction(): Refund[] { return [] }
    }

    export async function createApp() {
      const app = Fastify({ pluginTimeout: 0 })
      const controllers = [OrderController, RefundController]
      await app.register(phalconStyleOpenApi, { title: 'Orders', version: '1', controllers, audiences: { staff: {} } })
      app.post('/odd', { schema: { body: { not: { type: 'string' } } } }, () => 'ok')
      return app
    }
    export default createApp`,
}
const app = await newApp(files).build()
const read = (file: string): string => readFileSync(app.path(file), 'utf8')

t.test('client prints or writes the file, and reports what it cannot type', async (t) => {
  const printed = await app.cli('client', 'dist/app.js')
  t.match(printed, {
    code: 0,
    stdout: /^ {2}getOrder\(input/m,
    stderr: /^Warning FST_PHALCON_UNTYPED_SCHEMA: POST \/odd body: its schema has the keyword "not"/,
  })
  t.equal(await output(app.cli('client', 'dist/app.js', '-o', 'out/client.ts')), '')
  t.equal(read('out/client.ts'), printed.stdout)
})

t.test('--check fails if the file differs, and leaves it alone', async (t) => {
  const check = (file: string) => app.cli('client', 'dist/app.js', '-o', file, '--check')
  t.match(await check('out/client.ts'), { code: 0 })
  t.match(await check('none.ts'), { code: 1, stderr: /none\.ts does not exist/ })
  app.write({ 'old.ts': '/**\nOld' })
  t.match(await check('old.ts'), { code: 1, stderr: /old\.ts differs from the app's client at line 2/ })
  t.equal(read('old.ts'), '/**\nOld')
})

t.test("a client has nothing of another audience's", async (t) => {
  t.notMatch(read('out/client.ts'), /refund|cents|staff/i)
  t.match(
    await output(app.cli('client', 'dist/app.js', '--audience', 'staff')),
    /interface Refund[^]*listRefunds/,
  )
  t.match(await app.cli('client', 'dist/app.js', '--audience', 'other'), {
    code: 1,
    stderr: /--audience.*staff/,
  })
})

t.test('a wrong command line is refused', async (t) => {
  const lines = {
    client: /needs the MODULE/,
    'client dist/app.js --check': /-o FILE/,
    'client dist/app.js -o client.js': /should end in \.ts/,
    'client src/app.ts -o ./src/app.ts': /is the app's module/,
  }
  for (const [line, stderr] of Object.entries(lines))
    t.match(await app.cli(...line.split(' ')), { code: 2, stderr }, line)
})

for (const type of ['module', 'commonjs']) {
  t.test(`the client and the testing entry point work in a package of the type ${type}`, async (t) => {
    const project = newApp({
      ...files,
      'package.json': { name: 'app', type },
      'src/client.ts': read('out/client.ts'),
      'src/main.ts': `
        import { bindController, fetchOf } from 'fastify-phalcon-openapi/testing'
        import { createApp, OrderController } from './app.js'
        import { createClient, unwrap } from './client.js'
        async function main() { ${uses} }
        void main()`,
    })
    await project.build()
    t.equal(await output(project.node('dist/main.js')), '7 5 kim\n')
  })
}
