import { mkdirSync, readFileSync, renameSync, rmSync, symlinkSync } from 'node:fs'
import path from 'node:path'
import t from 'tap'
import { type Files, output } from '../cli/project.js'
import { withoutCompiler } from '../cli/shop.js'
import { type App, leanOptions, workbench } from '../cli/workbench.js'

const newApp = await workbench(t)
const store = (version: string): string => `node_modules/.store/roles@${version}/node_modules/roles`
const roles = (version: string, type: string): Files => ({
  [`${store(version)}/package.json`]: { name: 'roles', version, types: 'index.d.ts' },
  [`${store(version)}/index.d.ts`]: `import { Role } from './role'\nexport interface Base { role: Role }`,
  [`${store(version)}/role.d.ts`]: `export type Role = ${type}\n`,
})
const base = (more: object): Files => ({
  'base.json': {
    compilerOptions: {
      ...leanOptions,
      types: undefined,
      typeRoots: ['./node_modules/@types'],
      paths: { ...leanOptions.paths, plan: ['./first/plan.d.ts', './plans/free.d.ts'] },
      ...more,
    },
  },
})

/** A relative link, so that it leads into each copy of the app. */
function link(app: App, target: string): App {
  rmSync(app.path('node_modules/roles'), { force: true })
  symlinkSync(path.relative('node_modules', target), app.path('node_modules/roles'))
  return app
}

const built = newApp({
  ...roles('1.0.0', `'user' | 'admin'`),
  ...base({}),
  'tsconfig.json': { extends: './base.json', include: ['src'], exclude: ['**/*.spec.ts'] },
  'plans/free.d.ts': `export type Plan = 'free'`,
  'plans/paid.d.ts': `export type Plan = 'paid'`,
  'node_modules/.generated/index.d.ts': 'export interface Row { id: number; name?: string }',
  'node_modules/client/package.json': { name: 'client' },
  'node_modules/client/index.d.ts': `import 'optional'\nexport * from '../.generated/index'`,
  'node_modules/@types/tool/index.d.ts': 'declare const tool: 1',
  'node_modules/unused/index.d.ts': 'export {}',
  'src/extra/more.ts': `export {}\ndeclare module '../input.js' { interface Input { more?: string } }`,
  'src/input.test.ts': `import './input.js'`,
  'src/setup.test.ts': `import 'runner'`,
  'node_modules/runner/package.json': { name: 'runner' },
  'node_modules/runner/index.d.ts': 'export {}\ndeclare global { interface Error { ofRunner: true } }',
  'src/input.ts': `
    import type { Row } from 'client'
    import type { Plan } from 'plan'
    import type { Base } from 'roles'
    export interface Input extends Base, Omit<Row, 'id'> { plan?: Plan }`,
  'src/main.ts': `
    import Fastify from 'fastify'
    import plugin from 'fastify-phalcon-openapi'
    import type { Input } from './input.js'
    export class MemberController { createAction(body: Input) {} }
    const app = Fastify({ pluginTimeout: 0 })
    await app.register(plugin, { title: 'Members', version: '1', controllers: [MemberController] })
    console.log((await app.inject({ method: 'POST', url: '/members', body: { role: 'admin' } })).statusCode)`,
})
await link(built, store('1.0.0')).build()

type Change = Files | ((app: App) => unknown)

function changed(change: Change): App {
  const app = link(built.copy(), store('1.0.0'))
  if (typeof change === 'function') change(app)
  else app.write(change)
  return app
}

/** `start` would make another copy, whose link leads back into this one. */
const startOf = (app: App) => app.startHere(withoutCompiler, 'dist/main.js')
const upgrade = (app: App): App => link(app.write(roles('2.0.0', `'user'`)), store('2.0.0'))

const stale: [name: string, file: string, change: Change][] = [
  ['a package is upgraded in place', 'role.d.ts', roles('1.0.0', `'user'`)],
  ["a package manager's link leads to a new version", 'roles@2.0.0/node_modules/roles/role.d.ts', upgrade],
  [
    "a package's entry is another file",
    'package.json',
    { [`${store('1.0.0')}/package.json`]: { types: 'role.d.ts' } },
  ],
  [
    'a nearer copy of a package is installed',
    'src/node_modules',
    { 'src/node_modules/roles/index.d.ts': '' },
  ],
  [
    'a generated type under Omit changes',
    '.generated/index.d.ts',
    { 'node_modules/.generated/index.d.ts': 'export {}' },
  ],
  [
    'a package that another imports is installed',
    'optional',
    { 'node_modules/optional/index.d.ts': 'export {}' },
  ],
  ['`paths` change', 'base.json', base({ paths: { plan: ['./plans/paid.d.ts'] } })],
  ['a compiler option changes', 'base.json', base({ exactOptionalPropertyTypes: true })],
  ['an earlier choice of `paths` appears', 'first', { 'first/plan.d.ts': 'export type Plan = 1' }],
  [
    'an augmenting file is added',
    'src/new/a.d.ts',
    { 'src/new/a.d.ts': `import 'roles'\ndeclare module 'roles' {}` },
  ],
  ['an augmenting file is deleted', 'src/extra/more.ts', (app) => app.remove('src/extra')],
  [
    'a test gains an augmentation',
    'src/input.test.ts',
    { 'src/input.test.ts': 'export {}\ndeclare global {}' },
  ],
  [
    'the only importer of an augmentation drops it',
    'src/setup.test.ts',
    { 'src/setup.test.ts': 'export {}' },
  ],
  ['that importer is deleted', 'src/setup.test.ts', (app) => app.remove('src/setup.test.ts')],
  ['a new file imports a package that none did', 'src/plugins.ts', { 'src/plugins.ts': `import 'unused'` }],
  ['a new file marks a secret', 'src/a.ts', { 'src/a.ts': 'export class A { /** @writeOnly */ pin = 1 }' }],
  [
    'a package of types is added',
    '@types/more',
    { 'node_modules/@types/more/index.d.ts': 'interface Row {}' },
  ],
]

t.test('with the sources present, a manifest is refused when', async (t) => {
  for (const [name, file, change] of stale) {
    const { code, stderr } = await startOf(changed(change))
    t.match([code, stderr], [1, new RegExp(`${file}\\S* has changed[^]*FST_PHALCON_STALE_MANIFEST`)], name)
  }
})

const harmless: [name: string, change: Change][] = [
  ['nothing has changed but the times and the folder', {}],
  ['development dependencies are pruned', (app) => app.remove('node_modules')],
  ['only dist/ is deployed, with other versions', (app) => upgrade(app).remove('src')],
  ['only src/ and dist/ are deployed', (app) => app.remove('tsconfig.json', 'base.json', 'plans')],
  ['tests are left out', (app) => app.remove('src/input.test.ts', 'src/setup.test.ts')],
  [
    'a test is edited, and one is added',
    { 'src/input.test.ts': `import 'node:test'`, 'src/a.test.ts': `import 'roles'` },
  ],
  ['files outside the project are added', { 'src/a.spec.ts': 'let a', 'scripts/seed.ts': 'let b' }],
  ['the app has a new version', { 'package.json': { name: 'app', type: 'module', version: '2.0.0' } }],
  ['a package that it does not use changes', { 'node_modules/unused/index.d.ts': 'interface Row {}' }],
  [
    'the same package is laid out in another way',
    (app) => {
      mkdirSync(app.path('node_modules/.other'))
      renameSync(app.path(store('1.0.0')), app.path('node_modules/.other/roles'))
      link(app, 'node_modules/.other/roles')
    },
  ],
  [
    'line endings are CRLF',
    (app) => {
      for (const file of [`${store('1.0.0')}/role.d.ts`, 'src/input.ts'])
        app.write({ [file]: readFileSync(app.path(file), 'utf8').replaceAll('\n', '\r\n') })
    },
  ],
]

t.test('it is served when', async (t) => {
  for (const [name, change] of harmless)
    t.match(await startOf(changed(change)), { code: 0, stdout: /^20\d/ }, name)
})

t.test('a project that had no node_modules of its own sees a package that is installed there', async (t) => {
  const app = newApp({
    'api/tsconfig.json': {
      compilerOptions: { ...leanOptions, rootDir: '.', outDir: undefined, noEmit: true },
    },
    'api/main.ts': `
      import Fastify from 'fastify'
      import plugin from 'fastify-phalcon-openapi'
      import type { Key } from 'keys'
      export class MemberController { createAction(body: Omit<{ role: string }, Key>) {} }
      await Fastify().register(plugin, { title: 'Members', version: '1', controllers: [MemberController] })`,
  })
  t.match((await app.cli('build', '-p', 'api/tsconfig.json')).stderr, 'BROKEN_TYPE')
  app.write({
    'api/node_modules/keys/package.json': { name: 'keys', types: 'index.d.ts' },
    'api/node_modules/keys/index.d.ts': `export type Key = 'id'`,
  })
  t.match(await app.node('--import=tsx', 'api/main.ts'), { code: 0, stderr: /^$/ })
})

t.test('where the TypeScript runs, the new types are read', async (t) => {
  t.equal(await output(changed(upgrade).node('--import=tsx', 'src/main.ts')), '422\n')
})
