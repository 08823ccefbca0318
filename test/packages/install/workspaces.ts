import { cpSync, mkdirSync, symlinkSync } from 'node:fs'
import type { Test } from 'tap'
import type { Project } from '../../cli/project.js'
import { reportOf, shop, shopAnswers, shopWith, withoutCompiler } from '../../cli/shop.js'
import { compilerOptions } from '../../cli/workbench.js'
import type { Context } from './context.js'
import { InstalledApp, rewrite } from './installation.js'

/** What the DTO package shows the type checker. Its code is always the compiled one. */
const typeEntries = { declarations: './dist/index.d.ts', sources: './src/index.ts' }

const moved = Object.fromEntries(
  Object.entries(rewrite(shop, (text) => text.replace('../dto/index.js', '@shop/dto'))).map(
    ([file, text]) => [
      file.startsWith('src/dto/') ? file.replace('src/dto/', 'packages/dto/src/') : `packages/api/${file}`,
      text,
    ],
  ),
)

export async function workspaces(t: Test, { app, document }: Context): Promise<void> {
  for (const [name, types] of Object.entries(typeEntries)) {
    t.test(`DTOs from another workspace package, typed by its ${name}`, async (t) => {
      // A declaration file does not show initializers, so defaults apply but are not published.
      const published = name === 'sources' ? document : document.replace(/,"default":(?:null|\[\])/g, '')
      const assertShop = async (project: Project, ...args: string[]): Promise<void> =>
        void t.strictSame(
          await reportOf(project, ...args),
          { ...shopAnswers, document: published },
          args.at(-1)!,
        )
      const dtoPackage = { name: '@shop/dto', type: 'module', exports: { types, default: './dist/index.js' } }
      const root = app(`workspace with ${name}`, {
        ...moved,
        'package.json': { private: true, workspaces: ['packages/*'] },
        'tsconfig.json': { files: [], references: [{ path: 'packages/dto' }, { path: 'packages/api' }] },
        'packages/dto/package.json': dtoPackage,
        'packages/dto/tsconfig.json': { compilerOptions: { ...compilerOptions, composite: true } },
        'packages/api/package.json': { name: '@shop/api', type: 'module' },
        'packages/api/tsconfig.json': { compilerOptions, references: [{ path: '../dto' }] },
        'packages/api/src/start.ts': `import '@shop/dto'\nimport './main.js'`,
      })
      mkdirSync(root.path('node_modules/@shop'), { recursive: true })
      symlinkSync(root.path('packages/dto'), root.path('node_modules/@shop/dto'), 'junction')
      await root.tsc('--build')
      await assertShop(root, '--import=tsx', 'packages/api/src/start.ts')
      await assertShop(root, 'packages/api/dist/main.js')
      await new InstalledApp(root.installation, `workspace with ${name}/packages/api`).build()
      await assertShop(root, withoutCompiler, 'packages/api/dist/main.js')

      const server = app(`deployed with ${name}`, { 'node_modules/@shop/dto/package.json': dtoPackage })
      cpSync(root.path('packages/api/dist'), server.path('dist'), { recursive: true })
      cpSync(root.path('packages/dto/dist'), server.path('node_modules/@shop/dto/dist'), { recursive: true })
      await assertShop(server, withoutCompiler, 'dist/main.js')
    })
  }

  t.test("a controller from another workspace package, listed before the app's own", async (t) => {
    const root = app('workspace with a controller', {
      ...shopWith(
        'controllers: [PingController, UserController]',
        `import { PingController } from '@shop/ping'`,
      ),
      'packages/ping/package.json': { name: '@shop/ping', type: 'module', exports: './dist/app.js' },
      'packages/ping/tsconfig.json': { compilerOptions: { ...compilerOptions, declaration: true } },
      'packages/ping/src/app.ts': 'export class PingController { indexAction() { return { up: true } } }',
    })
    mkdirSync(root.path('node_modules/@shop'), { recursive: true })
    symlinkSync(root.path('packages/ping'), root.path('node_modules/@shop/ping'), 'junction')
    await root.tsc('--project', 'packages/ping')
    const report = await reportOf(root, '--import=tsx', 'src/main.ts')
    t.hasStrict(report, shopAnswers)
    t.hasOwnProps(JSON.parse(report.document).paths, ['/pings', '/users'])
    await root.tsc()
    t.strictSame(await reportOf(root, 'dist/main.js'), report)
    await root.build()
    t.strictSame(await reportOf(root, withoutCompiler, 'dist/main.js'), report)
  })
}
