import { readdirSync, readFileSync } from 'node:fs'
import t from 'tap'
import { output } from './project.js'
import { reportFrom, shop, shopAnswers, withoutCompiler } from './shop.js'
import { leanOptions, workbench } from './workbench.js'

const manifest = 'dist/phalcon-openapi.manifest.json'
const newApp = await workbench(t)

t.test('build reports every unreadable type, and leaves the earlier manifest whole', async (t) => {
  const app = await newApp(shop).build()
  const before = readFileSync(app.path(manifest), 'utf8')
  app.write({
    'src/broken.ts': `import type { Lost } from './nowhere.js'
      interface Hook { name: string; pending: Map<string, string> }
      export class HookController {
        createAction(body: Lost) {}
        getAction(id): Hook { return null! }
        importAction(body: Hidden) {}
      }
      class Hidden { name!: string }`,
  })
  const { code, stderr } = await (await app.compile()).cli('build')
  t.equal(code, 1)
  t.match(stderr, 'src/broken.ts:4 HookController.createAction(body): the type Lost cannot be resolved')
  t.match(stderr, 'src/broken.ts:5 HookController.getAction(id): it has no type')
  t.match(stderr, /src\/broken\.ts:2 Hook\.pending: the type Map.* has no JSON form/)
  t.match(stderr, 'src/broken.ts:6: Hidden is needed at run time, but src/broken.ts:8 does not export it')
  t.notMatch(stderr, /^\s+at /m)
  t.equal(readFileSync(app.path(manifest), 'utf8'), before)
  t.notOk(readdirSync(app.path('dist')).some((name) => name.endsWith('.tmp')))
})

t.test('build does not object to what start-up accepts', async (t) => {
  const app = newApp({
    ...shop,
    'src/wrong.ts': `export const count: number = 'a type error elsewhere'; throw new Error('The app ran')`,
    'src/user.test.ts': 'export class FakeController { getAction(id) {} }',
    'src/jobs.ts': `
      import { ApiResponse } from 'fastify-phalcon-openapi'
      export class Job { name!: string }
      export class Queue { jobs = new Map<string, Job>(); toJSON() { return { size: this.jobs.size } } }
      export class JobController {
        listAction() { return new Queue() }
        deleteAction(id: number) { return new Map() }
        @ApiResponse(200, Job)
        getAction(id: number) { return { name: 'a', handle: new Map() } }
      }`,
  })
  t.match(await (await app.compile()).cli('build'), { code: 0, stdout: /2 controllers, 5 actions/ })
})

t.test('build prints warnings, and still writes the manifest', async (t) => {
  const app = newApp({
    'src/parts.ts': `
      export interface Part { /** @minLenght 2 */ name: string }
      export class PartController { createAction(body: Part) {} updateAction(id: number, body: Part) {} }`,
  })
  const { code, stdout, stderr } = await (await app.compile()).cli('build')
  t.strictSame([code, stdout.slice(0, 5)], [0, 'Wrote'])
  t.match(stderr, /^Warning FST_PHALCON_UNREAD_TAG: src\/parts\.ts:2 Part\.name: .*minLenght.*\n$/)
})

t.test('--project names another tsconfig', async (t) => {
  const app = await newApp({
    ...shop,
    'tsconfig.build.json': { compilerOptions: leanOptions, include: ['src'] },
  }).compile()
  app.write({ 'tsconfig.json': { files: [] } })
  await output(app.cli('build', '-p', 'tsconfig.build.json'))
  t.hasStrict(await reportFrom(app, withoutCompiler, 'dist/main.js'), shopAnswers)
})

const failures: [string, Record<string, string>, string[], RegExp][] = [
  ['before compiling', shop, [], /has no compiled file in .*dist\. Compile first/],
  ['without a controller', { 'src/main.ts': 'export {}' }, [], /Found no controller.*--project/],
  ['with a missing tsconfig', shop, ['-p', 'none.json'], /none\.json does not exist/],
  [
    'with a broken tsconfig',
    { ...shop, 'tsconfig.json': '{ "include": [' },
    [],
    /Cannot use .*tsconfig\.json/,
  ],
  [
    "onto a file of the app's own",
    shop,
    ['--module', 'src/app.ts'],
    /src\/app\.ts was not written by this command/,
  ],
]
for (const [name, files, flags, message] of failures) {
  t.test(`build fails ${name}`, async (t) => {
    const { code, stdout, stderr } = await newApp(files).cli('build', ...flags)
    t.strictSame([code, stdout], [1, ''])
    t.match(stderr, message)
    t.notMatch(stderr, /^\s+at /m)
  })
}

t.test('odd file and export names stay text in the module', async (t) => {
  const app = newApp({
    "src/it's ${odd}.ts": `
      class PingController { indexAction() { return 'pong' } }
      export { PingController as 'ping "controller"' }`,
    'src/main.ts': `import manifest from './manifest.js'\nconsole.log(Object.values(manifest.values)[0]().name)`,
  })
  await output(app.cli('build', '--module', 'src/manifest.ts'))
  const first = readFileSync(app.path('src/manifest.ts'), 'utf8')
  await output(app.cli('build', '--module', 'src/manifest.ts'))
  t.equal(readFileSync(app.path('src/manifest.ts'), 'utf8'), first, 'a second run writes the same')
  t.equal(await output((await app.compile()).start('dist/main.js')), 'PingController\n')
})

t.test('the module does not import a file that the app has no need of', async (t) => {
  const app = newApp({ ...shop, 'src/worker.ts': 'export class Job { name!: string }' })
  await output(app.cli('build', '--module', 'src/manifest.ts'))
  const imported = readFileSync(app.path('src/manifest.ts'), 'utf8').match(/(?<= from ").*(?="$)/gm)
  t.strictSame(imported, ['./controllers/user.js', './dto/address.js', './dto/create-user.js'])
})

t.test('nor a class whose declaration file has no code beside it', async (t) => {
  const app = newApp({
    'src/ping.ts': `
      import { Message } from 'fastify-phalcon-openapi/validation'
      export class PingController {
        listAction() { return [{ ...new Message('No') }] }
      }`,
  })
  await output(app.cli('build', '--module', 'src/manifest.ts'))
  const module = readFileSync(app.path('src/manifest.ts'), 'utf8')
  t.match(module, 'message.d.ts#Message')
  t.strictSame(module.match(/(?<= from ").*(?="$)/gm), ['./ping.js'])
})
