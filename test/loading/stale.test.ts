import { appendFileSync, cpSync, readFileSync, renameSync, rmSync, utimesSync } from 'node:fs'
import t from 'tap'
import { output } from '../cli/project.js'
import { reportFrom, shop, shopAnswers, shopWith, withoutCompiler } from '../cli/shop.js'
import { type App, leanOptions, workbench } from '../cli/workbench.js'

const manifest = 'dist/phalcon-openapi.manifest.json'
const newApp = await workbench(t)
const built = await newApp(shop).build()

const addCity = (app: App): App =>
  app.write({
    'src/dto/address.ts': shop['src/dto/address.ts'].replace('zip!: string', 'zip!: string\n  city?: string'),
  })

t.test('the manifest has a format, no absolute path, and the same bytes in any folder', async (t) => {
  const text = readFileSync(built.path(manifest), 'utf8')
  t.equal(JSON.parse(text).format, 3)
  t.notMatch(text, /phalcon bench|"(?:\/\w|[A-Z]:\\)/)
  t.equal(readFileSync((await newApp(shop).build()).path(manifest), 'utf8'), text)
})

t.test('a start from it loads neither the compiler nor the inspector', async (t) => {
  const app = built.copy().remove('src', 'tsconfig.json')
  renameSync(app.path('dist'), app.path('release'))
  app.write({ 'watch.cjs': `process.on('exit', () => console.error(process.moduleLoadList.join()))` })
  const { stdout, stderr } = await app.node(withoutCompiler, '--require=./watch.cjs', 'release/main.js')
  t.hasStrict(JSON.parse(stdout), shopAnswers)
  t.match(stderr, 'NativeModule http')
  t.notMatch(stderr, /NativeModule inspector(?:,|$)/m)
})

t.test('it is found when the entry file is elsewhere', async (t) => {
  const app = built.copy().remove('src').write({ 'start.js': `export * from './dist/main.js'` })
  t.hasStrict(await reportFrom(app, withoutCompiler, 'start.js'), shopAnswers)
})

t.test('other line endings do not make it stale', async (t) => {
  const app = built.copy()
  for (const file of ['src/dto/address.ts', 'dist/controllers/user.js', manifest])
    app.write({ [file]: readFileSync(app.path(file), 'utf8').replaceAll('\n', '\r\n') })
  t.hasStrict(await reportFrom(app, withoutCompiler, 'dist/main.js'), shopAnswers)
})

t.test('a changed source stops compiled code, and is read again where it runs itself', async (t) => {
  const app = addCity(built.copy())
  const stderr = /^FST_PHALCON_STALE_MANIFEST .*src\/dto\/address\.ts has changed.*`phalcon-openapi build`/
  t.match(await app.start('dist/main.js'), { code: 1, stderr })
  t.match((await reportFrom(app, '--import=tsx', 'src/main.ts')).document, '"city"')
  t.match(await app.cli('build'), { code: 1, stderr: /address\.js is older than its source/ })
  await app.compile()
  t.match(await app.start('dist/main.js'), { code: 1, stderr: /^FST_PHALCON_STALE_MANIFEST/ })
  await output(app.cli('build'))
  t.match((await reportFrom(app, withoutCompiler, 'dist/main.js')).document, '"city"')
})

t.test('a source that was only touched stops neither build nor start-up', async (t) => {
  const app = built.copy().write({ 'src/app.ts': shop['src/app.ts'] })
  await output(app.cli('build'))
  t.hasStrict(await reportFrom(app, withoutCompiler, 'dist/main.js'), shopAnswers)
})

t.test('changed compiled code is refused without sources too', async (t) => {
  const app = built.copy().remove('src')
  appendFileSync(app.path('dist/dto/address.js'), '\nAddress.changed = true')
  const stderr = /^FST_PHALCON_STALE_MANIFEST .*address\.js has changed.*`phalcon-openapi build`/
  t.match(await app.start('dist/main.js'), { code: 1, stderr })
})

t.test('a class that the manifest lacks is refused, even with the name of one that it has', async (t) => {
  const app = built.copy().write({
    'dist/other.js': `
      import Fastify from 'fastify'
      import plugin from 'fastify-phalcon-openapi'
      class UserController { createAction(body) { return body } }
      await Fastify().register(plugin, { title: 'Other', version: '1', controllers: [UserController] })`,
  })
  t.match(await app.start('dist/other.js'), {
    code: 1,
    stderr: /UserController is not in .*`phalcon-openapi build`/,
  })
})

t.test('without a manifest, code that is older than its sources is refused', async (t) => {
  const app = addCity(built.copy().remove(manifest))
  const stderr = /^FST_PHALCON_OUTDATED_CODE .*address\.js is older than its source .*address\.ts/
  t.match(await app.start('dist/main.js'), { code: 1, stderr })
})

t.test('a fresh copy of code and sources is not taken for an edit', async (t) => {
  const app = newApp({})
  cpSync(built.path('dist'), app.path('dist'), { recursive: true })
  rmSync(app.path(manifest))
  app.write(shop)
  const later = new Date(Date.now() + 1000)
  for (const file of Object.keys(shop)) utimesSync(app.path(file), later, later)
  t.hasStrict(await reportFrom(app, 'dist/main.js'), shopAnswers)
})

t.test('a project that runs its TypeScript uses its manifest until a source changes', async (t) => {
  const app = newApp({ ...shop, 'tsconfig.json': { compilerOptions: { ...leanOptions, noEmit: true } } })
  t.match(await output(app.cli('build')), /^Wrote phalcon-openapi\.manifest\.json/)
  t.hasStrict(await reportFrom(app, '--import=tsx', withoutCompiler, 'src/main.ts'), shopAnswers)
  t.match((await reportFrom(addCity(app), '--import=tsx', 'src/main.ts')).document, '"city"')
})

t.test('a stale module is passed over where sources run, and stops compiled code', async (t) => {
  const app = newApp(
    shopWith('controllers: [UserController], manifest', `import manifest from './manifest.js'`),
  )
  await output(app.cli('build', '--module', 'src/manifest.ts'))
  await app.compile()
  t.hasStrict(await reportFrom(app, withoutCompiler, 'dist/main.js'), shopAnswers)
  t.match((await reportFrom(addCity(app), '--import=tsx', 'src/main.ts')).document, '"city"')
  const stderr = /^FST_PHALCON_STALE_MANIFEST .*`phalcon-openapi build --module src\/manifest\.ts`/
  t.match(await app.start('dist/main.js'), { code: 1, stderr })
})

t.test('the manifest option names one that the search would miss', async (t) => {
  const app = await newApp(shopWith(`controllers: [UserController], manifest: 'dist/types.json'`)).build()
  t.match(await app.start('dist/main.js'), {
    code: 1,
    stderr: /"manifest" names .*types\.json.*phalcon-openapi build/,
  })
  renameSync(app.path(manifest), app.path('dist/types.json'))
  t.hasStrict(await reportFrom(app, withoutCompiler, 'dist/main.js'), shopAnswers)
})
