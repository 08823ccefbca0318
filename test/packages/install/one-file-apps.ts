import type { Test } from 'tap'
import { output } from '../../cli/project.js'
import { withoutCompiler } from '../../cli/shop.js'
import type { Context } from './context.js'
import { projectFiles } from './installation.js'

const controller = `
export class VoteController {
  createAction(body: Vote) {
    return { stars: body.doubled() }
  }
}`

const server = (declaration: string): string => `
import Fastify from 'fastify'
import { Min, phalconStyleOpenApi } from 'fastify-phalcon-openapi'

export class Vote {
  @Min(1) stars!: number
  doubled() {
    return this.stars * 2
  }
}
${declaration}

const app = Fastify({ pluginTimeout: 120_000 })
await app.register(phalconStyleOpenApi, { title: 'Votes', version: '1', controllers: [VoteController] })
for (const stars of [2, 0]) console.log((await app.inject({ method: 'POST', url: '/votes', payload: { stars } })).body)
`

const apps = {
  'a whole app in one file': { 'src/server.ts': server(controller) },
  'a controller whose DTO is in the awaiting file': {
    'src/server.ts': server(`import { VoteController } from './vote.js'`),
    'src/vote.ts': `import type { Vote } from './server.js'\n${controller}`,
  },
}

const expected =
  '{"stars":4}\n{"code":422,"message":"Validation failed","errors":["stars must be at least 1"]}\n'

const uploadingApp = `
import Fastify from 'fastify'
import { phalconStyleOpenApi } from 'fastify-phalcon-openapi'

export class PhotoController {
  createAction(body: { photo: File }) {
    return { size: body.photo.size }
  }
}

const payload = new FormData()
payload.set('photo', new File(['abc'], 'a.txt'))
Fastify({ pluginTimeout: 120_000 })
  .register(phalconStyleOpenApi, { title: 'Photos', version: '1', controllers: [PhotoController] })
  .inject({ method: 'POST', url: '/photos', payload })
  .then(({ body }) => console.log(body))
`

export async function oneFileApps(t: Test, { app }: Context): Promise<void> {
  t.test('an upload to a CommonJS app under tsx', async (t) => {
    const project = app('uploads in CommonJS', {
      ...projectFiles({}, 'commonjs'),
      'src/server.ts': uploadingApp,
    })
    t.equal(await output(project.node('--import=tsx', 'src/server.ts')), '{"size":3}\n')
  })

  for (const [name, files] of Object.entries(apps)) {
    t.test(`top-level await: ${name}`, async (t) => {
      const project = app(name, { ...files, 'src/launcher.ts': `import './server.js'` })
      t.equal(await output(project.node('--import=tsx', 'src/server.ts')), expected, 'tsx')
      await project.tsc()
      t.equal(await output(project.node('dist/server.js')), expected, 'tsc')
      await project.build()
      t.equal(await output(project.node(withoutCompiler, 'dist/server.js')), expected, 'from a manifest')
      t.equal(
        await output(project.node(withoutCompiler, 'dist/launcher.js')),
        expected,
        'imported by another file',
      )
    })
  }
}
