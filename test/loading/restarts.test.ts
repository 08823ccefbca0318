import { existsSync, mkdirSync, utimesSync } from 'node:fs'
import t from 'tap'
import { withoutCompiler } from '../cli/shop.js'
import { workbench } from '../cli/workbench.js'

const newApp = await workbench(t)
const app = await newApp({
  'src/part.ts': 'export interface Part { /** @minLenght 2 */ name: string }',
  'src/main.ts': `
    import Fastify from 'fastify'
    import plugin from 'fastify-phalcon-openapi'
    import type { Part } from './part.js'
    class PartController { createAction(body: Part) {} }
    const app = Fastify({ pluginTimeout: 0 })
    const cache = process.argv[2] === 'off' ? false : undefined
    await app.register(plugin, { title: 'Parts', version: '1', controllers: [PartController], cache })
    const post = async (name: unknown) => (await app.inject({ method: 'POST', url: '/parts', body: { name } })).statusCode
    console.log([await post('bolt'), await post(7)].join())`,
}).compile()
mkdirSync(app.path('node_modules'))

const needsCompiler = { code: 1, stderr: /The process imported typescript/ }

t.test('with `cache: false` nothing is written', async (t) => {
  t.match(await app.node('dist/main.js', 'off'), { code: 0, stdout: /^20\d,422/ })
  t.notOk(existsSync(app.path('node_modules/.cache')))
})

t.test('a second start needs no compiler, and gives the same answers and warnings', async (t) => {
  const first = await app.node('dist/main.js')
  t.match(first, { code: 0, stdout: /^20\d,422/, stderr: /FST_PHALCON_UNREAD_TAG.*src\/part\.ts:1/ })
  const second = await app.node(withoutCompiler, 'dist/main.js')
  t.equal(second.stdout, first.stdout)
  t.equal(second.stderr.replace(/node:\d+/, ''), first.stderr.replace(/node:\d+/, ''))
})

t.test('nor does a start after an edit to an unrelated file', async (t) => {
  await app.write({ 'src/unrelated.test.ts': 'export const a = 1' }).node('dist/main.js')
  app.write({ 'src/unrelated.test.ts': `import './part.js'` })
  t.match(await app.node(withoutCompiler, 'dist/main.js'), { code: 0, stdout: /^20\d,422/ })
})

t.test('with `cache: false` nothing is read', async (t) => {
  t.match(await app.node(withoutCompiler, 'dist/main.js', 'off'), needsCompiler)
})

t.test("a change to this package's own code is a miss", async (t) => {
  const now = new Date()
  utimesSync(app.path('../node_modules/fastify-phalcon-openapi/dist/lib/reflection/compiler.js'), now, now)
  t.match(await app.node(withoutCompiler, 'dist/main.js'), needsCompiler)
})
