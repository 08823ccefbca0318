import { mkdirSync, symlinkSync } from 'node:fs'
import { fileURLToPath } from 'node:url'
import t from 'tap'
import { output } from '../../cli/project.js'
import { type App, leanOptions, workbench } from '../../cli/workbench.js'

const newApp = await workbench(t)

const controllers = `
  import 'reflect-metadata'
  import { ApiController, ApiSecurity, Get, RoutePrefix } from 'fastify-phalcon-openapi'
  import { autoInjectable, inject, injectable } from 'tsyringe'

  @injectable()
  export class Greeter {
    greet(name: string) { return 'Hello, ' + name }
  }

  @ApiSecurity('bearer')
  @autoInjectable()
  @RoutePrefix('/hello')
  export class GreetingController extends ApiController {
    constructor(@inject(Greeter) private readonly greeter?: Greeter) { super() }

    @ApiSecurity(false)
    @Get('/')
    listAction(name: string) { return { text: this.greeter!.greet(name), method: this.request.method as string } }

    purgeAction() {}
  }

  @autoInjectable()
  export class PlainController {
    constructor(@inject(Greeter) private readonly greeter?: Greeter) {}
    listAction() { return [this.greeter!.greet('all')] }
  }

  function logged<Class extends new (...args: any[]) => object>(target: Class) {
    return class extends target {}
  }

  @logged
  export class OwnController {
    listAction() { return ['own'] }
  }`

const main = (options: string, imports = '') => `
  import Fastify from 'fastify'
  import plugin from 'fastify-phalcon-openapi'
  import { GreetingController, OwnController, PlainController } from './controllers/all.js'
  ${imports}

  async function main() {
    const app = Fastify({ pluginTimeout: 0 })
    await app.register(plugin, {
      title: 'Greetings',
      version: '1',
      strict: 'all',
      controllers: [GreetingController, PlainController, OwnController],
      security: { bearer: { type: 'http', scheme: 'bearer' } },
      authenticate: { bearer: () => false },
      ${options}
    })
    const answers = []
    for (const route of ['GET /hello?name=Kim', 'GET /hello', 'POST /hello/purge', 'GET /plains', 'GET /owns']) {
      const [method, url] = route.split(' ')
      const response = await app.inject({ method, url })
      answers.push(response.statusCode === 200 ? response.json() : response.statusCode)
    }
    console.log(JSON.stringify([...answers, app.openapi().paths['/hello'].get.operationId]))
    await app.close()
  }
  main()`

const expected = [{ text: 'Hello, Kim', method: 'GET' }, 422, 401, ['Hello, all'], ['own'], 'listGreetings']

function appWithTsyringe(): App {
  const app = newApp({
    'tsconfig.json': { compilerOptions: { ...leanOptions, experimentalDecorators: true }, include: ['src'] },
    'src/controllers/all.ts': controllers,
    'src/main.ts': main(''),
    'src/folder.ts': main(`...{ controllers: new URL('./controllers', import.meta.url) }`),
  })
  mkdirSync(app.path('node_modules'))
  for (const name of ['tsyringe', 'reflect-metadata']) {
    const installed = fileURLToPath(new URL(`node_modules/${name}`, import.meta.url))
    symlinkSync(installed, app.path(`node_modules/${name}`), 'junction')
  }
  return app
}

t.test('a controller that a decorator replaces with a subclass works', async (t) => {
  const app = appWithTsyringe()
  const works = async (title: string, ...args: string[]) =>
    t.strictSame(JSON.parse(await output(app.node(...args))), expected, title)

  await works('from source', '--import=tsx', 'src/main.ts')
  await works('from a folder', '--import=tsx', 'src/folder.ts')
  await app.compile()
  await works('compiled, beside its source', 'dist/main.js')

  await output(app.cli('build', '--module', 'src/manifest.ts'))
  await app.write({ 'src/module.ts': main('manifest', `import manifest from './manifest.js'`) }).compile()
  await output(app.cli('build'))
  app.remove('src')
  await works('from a manifest', 'dist/main.js')
  await works('from a manifest module', 'dist/module.js')
})
