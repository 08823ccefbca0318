import { mkdirSync, symlinkSync } from 'node:fs'
import { fileURLToPath } from 'node:url'
import t from 'tap'
import { type Files, output } from '../cli/project.js'
import { leanOptions, workbench } from '../cli/workbench.js'

const newApp = await workbench(t)
const tsc = fileURLToPath(new URL('../../node_modules/typescript/lib/tsc.js', import.meta.url))

const source = `
  /** @minimum 1 */
  export type Age = number
  export interface User {
    name: string
    /** @writeOnly */
    password: string
  }`
const emitting = { lib: ['es2022'], types: [], declaration: true, rootDir: 'src', outDir: 'dist' }
const plain = { compilerOptions: emitting }
const removing = { compilerOptions: { ...emitting, removeComments: true } }

/** Each is built with its first tsconfig. `use` is how an action takes its types. */
const packages: Record<string, { tsconfigs: Files; use: string; isReported?: true }> = {
  direct: { tsconfigs: { 'tsconfig.json': removing }, use: 'direct.User', isReported: true },
  alias: { tsconfigs: { 'tsconfig.json': removing }, use: '{ ages: alias.Age[] }', isReported: true },
  built: {
    tsconfigs: { 'tsconfig.build.json': removing, 'tsconfig.json': plain },
    use: `Omit<built.User, 'name'>`,
    isReported: true,
  },
  heir: {
    tsconfigs: {
      'tsconfig.json': `{ /* a, */ "extends": ["../base"], // b\n "include": ["src/**/*"], "compilerOptions": ${JSON.stringify(emitting)}, }`,
    },
    use: '{ user: heir.User }',
    isReported: true,
  },
  overruled: {
    tsconfigs: {
      'tsconfig.json': { extends: '../base.json', compilerOptions: { ...emitting, removeComments: false } },
    },
    use: 'overruled.User',
  },
  kept: { tsconfigs: { 'tsconfig.build.json': plain, 'tsconfig.json': removing }, use: 'kept.User' },
  unused: { tsconfigs: { 'tsconfig.json': removing }, use: '{ name: string }' },
}
const names = Object.keys(packages)

const main = `
  import Fastify from 'fastify'
  import plugin from 'fastify-phalcon-openapi'
  import type { Stranger } from 'stranger'
  import type { Own } from './own.js'
  ${names.map((name) => `import type * as ${name} from '@shop/${name}'`).join('\n')}

  export class UserController {
    ${names.map((name) => `${name}Action(body: ${packages[name]!.use}) { return body }`).join('\n')}
    againAction(body: direct.User & Own & Stranger) { return body }
  }

  const app = Fastify({ pluginTimeout: 0, logger: { level: 'warn' } })
  app.register(plugin, { title: 'Shop', version: '1', controllers: [UserController], strict: true })
  app.ready().then(() => app.close())`

t.test('a workspace package that has lost its docblocks is reported once', async (t) => {
  const app = newApp({
    'tsconfig.json': { compilerOptions: { ...leanOptions, removeComments: true }, include: ['src'] },
    'src/main.ts': main,
    'src/own.d.ts': 'export interface Own { id: number }',
    'packages/base.json': { compilerOptions: { removeComments: true } },
    'node_modules/stranger/package.json': { name: 'stranger' },
    'node_modules/stranger/tsconfig.json': removing,
    'node_modules/stranger/index.d.ts': 'export interface Stranger { note: string }',
  })
  mkdirSync(app.path('node_modules/@shop'))
  for (const [name, { tsconfigs }] of Object.entries(packages)) {
    const files = {
      ...tsconfigs,
      'package.json': { name: `@shop/${name}`, types: 'dist/index.d.ts' },
      'src/index.ts': source,
    }
    for (const [file, content] of Object.entries(files)) app.write({ [`packages/${name}/${file}`]: content })
    symlinkSync(app.path(`packages/${name}`), app.path(`node_modules/@shop/${name}`), 'junction')
  }
  const projects = names.map((name) => `packages/${name}/${Object.keys(packages[name]!.tsconfigs)[0]}`)
  await output(app.node(tsc, '--build', ...projects))

  const expected = names.filter((name) => packages[name]!.isReported).toSorted()
  const reportedIn = (text: string) =>
    [...text.matchAll(/REMOVED_COMMENTS.*?packages\/\w+\/tsconfig[.\w]+ @shop\/(\w+): it is compiled/g)]
      .map(([, name]) => name)
      .toSorted()
  const fromSource = await output(app.node('--import=tsx', 'src/main.ts'))
  t.strictSame(reportedIn(fromSource), expected, 'from source')
  t.equal(fromSource.trim().split('\n').length, expected.length, 'and nothing else is')

  const base = (removeComments: boolean) => ({
    'packages/base.json': { compilerOptions: { removeComments } },
  })
  const restarted = await output(app.write(base(false)).node('--import=tsx', 'src/main.ts'))
  t.strictSame(reportedIn(restarted), ['alias', 'built', 'direct'], 'a restart sees a changed tsconfig')

  await app.write(base(true)).compile()
  t.strictSame(reportedIn((await app.cli('build')).stderr), expected, 'by build')
  app.remove('src', 'packages')
  t.strictSame(reportedIn(await output(app.node('dist/main.js'))), expected, 'from a manifest')
})
