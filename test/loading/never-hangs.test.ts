import t from 'tap'
import { workbench } from '../cli/workbench.js'

const newApp = await workbench(t)
const controller = 'export class PingController { indexAction() { return 1 } }'
const server = (controllers: string, pluginTimeout: number, rest = ''): string => `
  import Fastify from 'fastify'
  import plugin from 'fastify-phalcon-openapi'
  export const app = Fastify({ pluginTimeout: ${pluginTimeout} })
  ${rest}
  await app.register(plugin, { title: 'Ping', version: '1', docs: false, controllers: ${controllers} })
  console.log('registered')`

const run = async (files: Record<string, string>) => (await newApp(files).compile()).node('dist/main.js')

t.test('a process that never calls ready ends', async (t) => {
  t.match(await run({ 'src/main.ts': server('[PingController]', 0, controller) }), {
    code: 0,
    stdout: 'registered',
  })
})

t.test('a process that catches a failed start-up ends', async (t) => {
  const main = server('[PingController]', 0, controller.replace('()', '(id)')).replace(
    /await .*/,
    'try { $& } catch {}',
  )
  t.match(await run({ 'src/main.ts': main }), { code: 0, stdout: 'registered' })
})

t.test(
  'a process that has made several apps ends cleanly, while its compiler waits for the next',
  async (t) => {
    const main = `
    import Fastify from 'fastify'
    import plugin from 'fastify-phalcon-openapi'
    ${controller}
    ${controller.replace('Ping', 'Pong')}
    // The compiler's own exit handler comes first only if it ran before the plugin first read sources.
    const { API } = await import('../../node_modules/fastify-phalcon-openapi/node_modules/typescript/dist/api/sync/api.js')
    new API().close()
    for (const each of [PingController, PongController])
      await Fastify({ pluginTimeout: 0 }).register(plugin, { title: 'Ping', version: '1', controllers: [each] }).ready()`
    t.strictSame(await run({ 'src/main.ts': main }), { code: 0, stdout: '', stderr: '' })
  },
)

t.test('a pluginTimeout that is too short for the compiler is named', async (t) => {
  const outcome = await run({ 'src/main.ts': server('[PingController]', 40, controller) })
  t.match(outcome, {
    code: 1,
    stderr: /reading the types takes longer .*pluginTimeout.*phalcon-openapi build/,
  })
})

for (const pluginTimeout of [0, 600]) {
  t.test(
    `a controller that imports the awaiting file is named, with a pluginTimeout of ${pluginTimeout}`,
    async (t) => {
      const outcome = await run({
        'src/main.ts': server(`new URL('./controllers', import.meta.url)`, pluginTimeout),
        'src/controllers/ping.ts': `import '../main.js'\n${controller}`,
      })
      t.match(outcome, {
        code: 1,
        stderr: /the import of .*ping\.js does not end\. If it imports the file that awaits/,
      })
    },
  )
}

t.test('a DTO that is declared after the registration is named', async (t) => {
  const main = server('[PingController]', 0, controller.replace('indexAction()', 'createAction(body: Late)'))
  const outcome = await run({ 'src/main.ts': `${main}\nexport class Late { name!: string }` })
  t.match(outcome, {
    code: 1,
    stderr: /Late is needed at run time.*Declare it before the plugin is registered/,
  })
})

t.test("a DTO's module may take its time", async (t) => {
  const action = controller.replace('indexAction()', `createAction(body: import('./slow.js').Slow)`)
  const outcome = await run({
    'src/main.ts': server('[PingController]', 0, action),
    'src/slow.ts':
      'await new Promise((resolve) => setTimeout(resolve, 500))\nexport class Slow { name!: string }',
  })
  t.match(outcome, { code: 0, stdout: 'registered' })
})
