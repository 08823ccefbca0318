import { mkdirSync } from 'node:fs'
import t from 'tap'
import { output } from '../cli/project.js'
import { workbench } from '../cli/workbench.js'

// A watcher such as vite-node runs the app again in the same process. The install tests use vite-node itself.

const newApp = await workbench(t)

t.test('each app of one process gets the types as they are then', async (t) => {
  const app = newApp({
    'src/part.ts': '',
    'src/controller.ts': `
      import type { Part } from './part.js'
      export class PartController { createAction(body: Part) {} }`,
    'src/main.ts': `
      import { writeFileSync } from 'node:fs'
      import Fastify from 'fastify'
      import plugin from 'fastify-phalcon-openapi'
      import { PartController } from './controller.js'
      async function statusFor(name: unknown, cache: boolean) {
        const app = Fastify({ pluginTimeout: 0 })
        await app.register(plugin, { title: 'Parts', version: '1', controllers: [PartController], cache })
        return (await app.inject({ method: 'POST', url: '/parts', body: { name } })).statusCode
      }
      for (const cache of [true, false]) {
        for (const type of ['string', 'number', 'string']) {
          writeFileSync('src/part.ts', \`export interface Part { name: \${type} }\`)
          // Two apps start together.
          const statuses = await Promise.all([statusFor('bolt', cache), statusFor(7, cache)])
          console.log(statuses.map((status) => status !== 422).join())
        }
      }`,
  })
  mkdirSync(app.path('node_modules'))
  const expected = 'true,false\nfalse,true\ntrue,false\n'.repeat(2)
  t.equal(await output(app.node('--import=tsx', 'src/main.ts')), expected)

  await app.write({ 'src/part.ts': 'export interface Part { name: string }' }).build()
  t.equal(
    await output(app.node('--import=tsx', 'src/main.ts')),
    expected,
    'also where the first has a manifest',
  )
})
