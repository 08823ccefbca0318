import { readFileSync } from 'node:fs'
import type { Test } from 'tap'
import { output, Project } from '../../cli/project.js'
import { shop, withoutCompiler } from '../../cli/shop.js'
import type { Context } from './context.js'
import { InstalledApp, npm } from './installation.js'

const { 'src/app.ts': _app, 'src/main.ts': _main, ...classes } = shop

const files = {
  ...classes,
  'src/routes/api.ts': `
    import type { FastifyPluginAsync } from 'fastify'
    import { phalconStyleOpenApi } from 'fastify-phalcon-openapi'
    import { UserController } from '../controllers/user'

    const api: FastifyPluginAsync = async (fastify) => {
      await fastify.register(phalconStyleOpenApi, { title: 'Shop', version: '1.0.0', controllers: [UserController] })
    }
    export default api`,
  'try.js': `
    require('fastify-cli/helper.js').build([process.argv[2], '--plugin-timeout=120000']).then(async (app) => {
      const post = (age) => app.inject({ method: 'POST', url: '/users', body: { name: 'Ada', email: 'ada@example.com', age } })
      console.log([(await post(36)).json().greeting, (await post(0)).statusCode].join())
      await app.close()
    })`,
}

export async function fastifyCli(t: Test, { home, tarball }: Context): Promise<void> {
  const tools = new InstalledApp(new Project(home.path('fastify-cli'))).write({
    'package.json': { private: true },
  })
  await npm(tools, 'install', 'fastify-cli@8')
  await output(tools.bin('fastify', 'generate', 'app', '--lang=ts'))
  const app = new InstalledApp(new Project(tools.path('app')))
  await npm(app, 'install', tarball)
  // The template leaves out the `rootDir` that its own TypeScript demands.
  const tsconfig = JSON.parse(readFileSync(app.path('tsconfig.json'), 'utf8'))
  tsconfig.compilerOptions.rootDir ??= 'src'
  app.write({ 'tsconfig.json': tsconfig })
  // ts-node does not look for the source of a name that ends in .js.
  for (const [file, text] of Object.entries(files))
    app.write({ [file]: file.endsWith('.ts') ? text.replaceAll(".js'\n", "'\n") : text })
  const answers = 'Hello, Ada,422\n'

  await t.test("fastify-cli's TypeScript template runs under ts-node, as its tests do", async (t) => {
    t.notMatch(readFileSync(app.path('package.json'), 'utf8'), '"type": "module"')
    t.equal(await output(app.node('-r', 'ts-node/register', 'try.js', 'src/app.ts')), answers)
  })

  await t.test('it runs compiled, with and without a manifest', async (t) => {
    await app.tsc()
    t.equal(await output(app.node('try.js', 'dist/app.js')), answers)
    await app.build()
    t.equal(await output(app.node(withoutCompiler, 'try.js', 'dist/app.js')), answers)
  })

  for (const module of ['src/app.ts', 'dist/app.js']) {
    await t.test(`export and routes take its plugin: ${module}`, async (t) => {
      t.hasOwnProp(JSON.parse(await output(app.bin('phalcon-openapi', 'export', module))).paths, '/users')
      const routes = await output(app.bin('phalcon-openapi', 'routes', module))
      t.match(routes, /^POST +\/users +UserController\.createAction/m)
      t.match(routes, /^GET +\/example +\(plain route\)/m)
    })
  }
}
