import { cpSync, mkdirSync, symlinkSync } from 'node:fs'
import type { Test } from 'tap'
import { shop, withoutCompiler } from '../cli/shop.js'
import { compilerOptions } from '../cli/workbench.js'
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

export async function workspaces(t: Test, { app, assertShop }: Context): Promise<void> {
  for (const [name, types] of Object.entries(typeEntries)) {
    t.test(`DTOs from another workspace package, typed by its ${name}`, async (t) => {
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
      await assertShop(t, root, '--import=tsx', 'packages/api/src/start.ts')
      await assertShop(t, root, 'packages/api/dist/main.js')
      await new InstalledApp(root.installation, `workspace with ${name}/packages/api`).build()
      await assertShop(t, root, withoutCompiler, 'packages/api/dist/main.js')

      const server = app(`deployed with ${name}`, { 'node_modules/@shop/dto/package.json': dtoPackage })
      cpSync(root.path('packages/api/dist'), server.path('dist'), { recursive: true })
      cpSync(root.path('packages/dto/dist'), server.path('node_modules/@shop/dto/dist'), { recursive: true })
      await assertShop(t, server, withoutCompiler, 'dist/main.js')
    })
  }
}
