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

t.test('time that ran out is accounted for, and no import that had just begun is blamed', async (t) => {
  const action = controller.replace('indexAction()', `createAction(body: import('./slow.js').Slow)`)
  // The first request to the checker stands for a busy machine. It leaves the import a tenth of a second.
  const busyMachine = `
    const { API } = await import('../../node_modules/fastify-phalcon-openapi/node_modules/typescript/dist/api/sync/api.js')
    const { get } = Object.getOwnPropertyDescriptor(API.prototype, 'createProgram')!
    const until = Date.now() + 1650
    Object.defineProperty(API.prototype, 'createProgram', { get() {
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, until - Date.now())
      return get!.call(this)
    } })`
  const { stderr } = await run({
    'src/main.ts': server('[PingController]', 2000, `${action}\n${busyMachine}`),
    'src/slow.ts':
      'await new Promise((resolve) => setTimeout(resolve, 900))\nexport class Slow { name!: string }',
  })
  t.match(
    stderr,
    /reading the types takes longer .* \d{4,} ms went to reading the types, \d+ ms to importing/,
  )
  t.notMatch(stderr, 'does not end')
})

t.test('an import that is still at work is called slow, and not endless', async (t) => {
  const { stderr } = await run({
    'src/main.ts': server(`new URL('./controllers', import.meta.url)`, 1500),
    'src/controllers/ping.ts': `
      for (const until = Date.now() + 5000; Date.now() < until; ) await new Promise(setImmediate)
      ${controller}`,
  })
  t.match(stderr, /importing the app's modules takes longer than Fastify's 1500 ms.*pluginTimeout/)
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
