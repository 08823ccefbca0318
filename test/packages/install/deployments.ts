import { cpSync, existsSync, readFileSync, rmSync } from 'node:fs'
import type { Test } from 'tap'
import { output, Project } from '../../cli/project.js'
import { shop, withoutCompiler } from '../../cli/shop.js'
import type { Context } from './context.js'
import { InstalledApp, npm, projectFiles, rewrite } from './installation.js'

export async function deployments(t: Test, { home, tarball, assertShop, document }: Context): Promise<void> {
  const app = new InstalledApp(new Project(home.path('typescript-5')))
  app.write({ ...projectFiles({ skipLibCheck: false, rootDir: undefined }), ...shop })
  await npm(app, 'install', tarball, 'fastify@5')
  await npm(app, 'install', '--save-dev', 'typescript@5', '@types/node@20')

  t.test('an app whose own typescript is 5 checks our declarations, and runs', async (t) => {
    t.match(await app.tsc('--version'), /^Version 5\./)
    app.write({
      'src/checks.ts': `export { Validation, PresenceOf } from 'fastify-phalcon-openapi/validation'`,
    })
    await app.tsc()
    await assertShop(t, app, 'dist/main.js')
    await app.build()
    await assertShop(t, app, withoutCompiler, 'dist/main.js')
  })

  t.test('TypeScript 5 with baseUrl, node resolution, no strict mode and an old target', async (t) => {
    const options = {
      module: 'commonjs',
      moduleResolution: 'node',
      baseUrl: 'src',
      strict: false,
      target: 'es2017',
    }
    const old = new InstalledApp(app, 'old').write({
      ...projectFiles({ ...options, experimentalDecorators: true, esModuleInterop: true }, 'commonjs'),
      ...rewrite(shop, (text) => text.replace('../dto/index.js', 'dto').replaceAll(".js'\n", "'\n")),
    })
    await old.tsc()
    await assertShop(t, old, 'dist/main.js')
    await old.build()
    await assertShop(t, old, withoutCompiler, 'dist/main.js')
  })

  t.test('the command reads TypeScript with decorators in an app that has no tsx of its own', async (t) => {
    t.notMatch(readFileSync(app.path('package.json'), 'utf8'), 'tsx')
    const exported = await output(app.bin('phalcon-openapi', 'export', 'src/app.ts'))
    t.equal(JSON.stringify(JSON.parse(exported)), document)
  })

  t.test('only dist/ and production dependencies, in another folder', async (t) => {
    const server = new Project(home.path('server'))
    for (const name of ['dist', 'package.json', 'package-lock.json'])
      cpSync(app.path(name), server.path(name), { recursive: true })
    await npm(server, 'ci', '--omit=dev')
    t.notOk(existsSync(server.path('node_modules/typescript')))
    await assertShop(t, server, withoutCompiler, 'dist/main.js')

    rmSync(server.path('dist/phalcon-openapi.manifest.json'))
    const stderr = /^FST_PHALCON_SOURCE_NOT_FOUND .*UserController.*no manifest.*`phalcon-openapi build`/
    t.match(await server.node('dist/main.js'), { code: 1, stdout: /^$/, stderr }, 'without a manifest')
  })
}
