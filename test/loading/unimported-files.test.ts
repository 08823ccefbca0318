import { mkdirSync, readdirSync, symlinkSync } from 'node:fs'
import { fileURLToPath } from 'node:url'
import t from 'tap'
import { SourceReader } from '../../lib/loading/source-reader.js'
import { Compiler } from '../../lib/reflection/compiler.js'
import { output } from '../cli/project.js'
import { withoutCompiler } from '../cli/shop.js'
import { compilerOptions, workbench } from '../cli/workbench.js'

// The checker loads only a part of a project. Each file here has a bearing on the controller, which does not import it.

const copyOfTwin = (folder: string) => ({
  [`${folder}/package.json`]: { name: 'twin', version: '1.0.0', types: 'index.d.ts' },
  [`${folder}/index.d.ts`]: 'export interface Twin { own: string }',
})

const newApp = await workbench(t)
const app = newApp({
  'tsconfig.json': {
    compilerOptions: { ...compilerOptions, lib: ['es2022'], types: ['node', 'listed'], noEmit: true },
    include: ['src'],
  },
  'src/controller.ts': `
    import type { FastifyReply, FastifyRequest } from 'fastify'
    import type { Twin } from 'twin'
    import type { Options } from './options.js'
    import { users } from './tables.js'
    export class ThingController {
      createAction(body: { ambient: Ambient; options: Options; twin: Twin }) {}
      listAction() { return [] as (typeof users.$inferSelect)[] }
      sessionAction(request: FastifyRequest) { return request.unsignCookie('').valid }
      /** @throws {Gone} */
      deleteAction(id: string) {}
      laterAction(reply: FastifyReply) { return reply.sendLater() }
    }`,
  'src/options.ts': 'export interface Options { own: string }',
  'src/tables.ts': `
    import { integer, sqliteTable, text } from 'drizzle-orm/sqlite-core'
    export const users = sqliteTable('users', { id: integer().primaryKey(), passwordHash: text() })`,

  'src/far/model.ts': `
    import { Model } from 'fastify-phalcon-openapi/model'
    import { users } from '../tables.js'
    export class User extends Model(users, { hidden: ['passwordHash'] }) {}`,
  'src/far/errors.ts': 'export class Gone extends Error { statusCode = 410 }',
  'src/far/plugins.ts': `
    import cookie from '@fastify/cookie'
    import type { FastifyInstance, FastifyReply } from 'fastify'
    export function install(app: FastifyInstance) {
      app.register(cookie)
      app.decorateReply('sendLater', function (this: FastifyReply) { return this.code(202).send({ queued: true }) })
    }`,
  'src/far/reply.d.ts': `import 'fastify'\ndeclare module 'fastify' { interface FastifyReply { sendLater(): FastifyReply } }`,
  'src/far/ambient.d.ts': 'interface Ambient { script: string }',
  'src/far/global.test.ts': 'export {}\ndeclare global { interface Ambient { inTest: string } }',
  'src/far/augment.ts': `export {}\ndeclare module '../options.js' { interface Options { augmented: string } }`,
  'src/far/reference.ts':
    '/// <reference path="../../outside/path.d.ts" />\n/// <reference types="referenced" />\nexport {}',
  'src/far/imports.ts': `import '../../outside/module.js'\nexport type Lazy = import('deep').Deep\n// import 'quoted'`,
  'src/a-first.ts': `export * from 'holder'`,
  'src/far/unrelated.ts': `export * from 'heavy'`,

  'outside/path.d.ts': 'interface Ambient { byPath: string }',
  'outside/module.ts': 'export {}\ndeclare global { interface Ambient { outside: string } }',
  'node_modules/@types/listed/index.d.ts': 'interface Ambient { listed: string }',
  'node_modules/@types/unlisted/index.d.ts': 'interface Ambient { unlisted: string }',
  'node_modules/@types/referenced/index.d.ts': 'interface Ambient { referenced: string }',
  ...Object.fromEntries(
    ['@types/referenced', 'quoted', 'deep', 'heavy', 'holder'].map((name) => [
      `node_modules/${name}/package.json`,
      { name },
    ]),
  ),
  'node_modules/quoted/index.d.ts': 'interface Ambient { quoted: string }',
  'node_modules/deep/index.d.ts': `export * from './inner/index.js'`,
  'node_modules/deep/inner/index.d.ts':
    'export type Deep = 1\ndeclare global { interface Ambient { deep: string } }',
  'node_modules/heavy/index.d.ts': `/** Do not write \`declare global {}\`. */\nexport interface Heavy {}`,
  // One version that is installed twice is one package to the compiler, so augmenting either copy changes both.
  ...copyOfTwin('node_modules/twin'),
  ...copyOfTwin('node_modules/holder/node_modules/twin'),
  'node_modules/holder/index.d.ts': `export type { Twin } from 'twin'\nexport * from './more.js'`,
  'node_modules/holder/more.d.ts': `export {}\ndeclare module 'twin' { interface Twin { ofOtherCopy: string } }`,

  'src/main.ts': `
    import Fastify from 'fastify'
    import plugin from 'fastify-phalcon-openapi'
    import { ThingController } from './controller.js'
    const app = Fastify({ pluginTimeout: 0 })
    await app.register(plugin, { title: 'Things', version: '1', strict: 'all', controllers: [ThingController] }).ready()
    console.log(JSON.stringify(app.openapi()))`,
})
mkdirSync(app.path('node_modules/@fastify'))
const cookie = fileURLToPath(new URL('../../node_modules/@fastify/cookie', import.meta.url))
symlinkSync(cookie, app.path('node_modules/@fastify/cookie'), 'junction')

const start = (...flags: string[]): Promise<string> =>
  output(app.node('--import=tsx', ...flags, 'src/main.ts'))

t.test('files that no controller imports have their say', async (t) => {
  const text = await start()
  const { paths, components } = JSON.parse(text)
  const fieldsOf = (name: string): string[] => Object.keys(components.schemas[name].properties).sort()
  const sentBy = (url: string, status = 200) =>
    (paths[url].get ?? paths[url].post).responses[status].content['application/json'].schema

  t.strictSame(fieldsOf('Ambient'), ['byPath', 'deep', 'inTest', 'listed', 'outside', 'referenced', 'script'])
  t.strictSame(fieldsOf('Options'), ['augmented', 'own'])
  t.strictSame(fieldsOf('Twin'), ['ofOtherCopy', 'own'])
  t.strictSame(Object.keys(sentBy('/things').items.properties), ['id'], 'a model hides a column')
  t.strictSame(sentBy('/things/session'), { type: 'boolean' }, 'a Fastify plugin adds to the request')
  t.hasOwnProp(sentBy('/things/later', 202).properties, 'queued', 'a decorator of the reply answers')
  t.hasOwnProp(paths['/things/{id}'].delete.responses, '410', 'a tag names an error')

  t.equal(await start(withoutCompiler), text, 'a restart gives the same')
  t.equal(readdirSync(app.path('node_modules/.cache/fastify-phalcon-openapi')).length, 1)
  await output(app.cli('build'))
  app.remove('node_modules/.cache')
  t.equal(await start(withoutCompiler), text, 'so does `build`, which loads every file')
})

t.test('the checker is spared the others', async (t) => {
  const loaded = new Set<string>()
  const { close } = Compiler.prototype
  t.capture(Compiler.prototype, 'close', function (this: Compiler) {
    for (const file of [...this.loadedFiles, ...this.disk.looks.map(([, place]) => place)]) loaded.add(file)
    close.call(this)
  })
  const reader = new SourceReader(app.folder, app.path('tsconfig.json'), {})
  const controller = { name: 'ThingController', key: '', file: app.path('src/controller.ts'), line: () => 0 }
  await reader.reflect([controller], 'controller').finally(() => reader.stop())
  t.ok(loaded.has(app.path('node_modules/deep/inner/index.d.ts')))
  const spared = [
    'src/main.ts',
    'src/far/unrelated.ts',
    'node_modules/heavy/index.d.ts',
    'node_modules/deep/index.d.ts',
  ]
  t.strictSame(
    spared.filter((file) => loaded.has(app.path(file))),
    [],
  )
})
