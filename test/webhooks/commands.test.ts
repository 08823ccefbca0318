import t from 'tap'
import { output } from '../cli/project.js'
import { withoutCompiler } from '../cli/shop.js'
import { workbench } from '../cli/workbench.js'

const newApp = await workbench(t)

// The method makes the class look like no DTO, and nothing but the option names it.
const events = (fields: string) => `
  export interface Order { ${fields} }
  export class Card {
    last4 = '4242'
    /** @writeOnly */
    number = 'secret'
  }
  export class ShopEvents {
    'order.paid'!: Order
    describe() {}
  }`
const files = {
  'src/events.ts': events('id: number; card: unknown'),
  'src/app.ts': `
    import Fastify from 'fastify'
    import plugin from 'fastify-phalcon-openapi'
    import { ShopEvents } from './events.js'
    const options = { title: 'Shop', version: '1' }
    export default (more = {}) => Fastify({ pluginTimeout: 0 }).register(plugin, { ...options, ...more, webhooks: ShopEvents })`,
  'src/main.ts': `
    import createApp from './app.js'
    import { Card, ShopEvents } from './events.js'
    const app = createApp(process.argv[2] && { manifest: (await import(process.argv[2])).default })
    await app.ready()
    const { webhookBody: write } = app
    console.log(write(ShopEvents, 'order.paid', { id: 1, card: new Card(), cost: 2 }))`,
}
const body = '{"id":1,"card":{"last4":"4242"}}'

t.test('a built app writes webhooks without the compiler', async (t) => {
  const app = await newApp(files).build()
  t.equal((await output(app.node(withoutCompiler, 'dist/main.js'))).trim(), body)
  await output(app.cli('build', '--module', 'dist/types.js'))
  t.equal((await output(app.node(withoutCompiler, 'dist/main.js', './types.js'))).trim(), body)

  app.write({ 'src/events.ts': events('id: string') })
  t.match(await app.node('dist/main.js'), { code: 1, stderr: /STALE_MANIFEST/ })
})

t.test(
  'build reports a payload that cannot be read, but not a class that some other `webhooks` holds',
  async (t) => {
    const app = newApp({
      ...files,
      'src/services.ts': `
      export class Sender { pending = new Map<string, string>() }
      export const services = { webhooks: Sender }`,
    })
    t.match(await (await app.compile()).cli('build'), { code: 0, stderr: /^$/ })
    app.write({
      'src/events.ts': events('lines: Map<string, number>'),
      'src/send.ts': `
      import { ShopEvents } from './events.js'
      export const send = (app: any) => app.webhookBody(ShopEvents, 'order.paid', {})`,
    })
    t.match(await (await app.compile()).cli('build'), {
      code: 1,
      stderr: /Order.lines: the type Map.* has no JSON form/,
    })
  },
)

t.test('diff judges a payload as it does a response, after an edit to its type alone', async (t) => {
  const app = newApp(files)
  await output(app.cliProcess('export', 'src/app.ts', '-o', 'old.json'))
  app.write({ 'src/events.ts': events('id?: number; card: unknown; note: string') })
  const { code, stdout } = await app.cliProcess('diff', 'old.json', 'src/app.ts', '--format', 'json')
  t.equal(code, 1)
  t.strictSame(
    JSON.parse(stdout).changes.map(({ verdict, operation, path }) => [verdict, operation, path]),
    [
      ['breaks', 'webhook order.paid', 'id'],
      ['safe', 'webhook order.paid', 'note'],
    ],
  )
})
