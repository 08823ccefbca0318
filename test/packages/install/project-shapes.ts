import { rmSync } from 'node:fs'
import type { Test } from 'tap'
import type { Files } from '../../cli/project.js'
import { shop, shopWith, withoutCompiler } from '../../cli/shop.js'
import { compilerOptions } from '../../cli/workbench.js'
import type { Context } from './context.js'
import { projectFiles, rewrite } from './installation.js'

const shapes: Record<string, Files> = {
  'a tsconfig with comments, extends and paths': {
    ...rewrite(shop, (text) => text.replace('../dto/index.js', '@dto/index.js')),
    'config/base.json': {
      compilerOptions: {
        ...compilerOptions,
        rootDir: '../src',
        outDir: '../dist',
        paths: { '@dto/*': ['../src/dto/*'] },
      },
    },
    'tsconfig.json': `{\n  // Shared settings\n  "extends": "./config/base.json",\n  /* ours */ "include": ["src",],\n}`,
  },
  'a tsconfig that only has references': {
    ...shop,
    'tools/config.ts': 'export const port = 3000',
    'tsconfig.json': {
      files: [],
      references: [{ path: './tsconfig.tools.json' }, { path: './tsconfig.app.json' }],
    },
    'tsconfig.tools.json': { compilerOptions: { composite: true, outDir: 'tools-dist' }, include: ['tools'] },
    'tsconfig.app.json': { compilerOptions: { ...compilerOptions, composite: true }, include: ['src'] },
  },
  'strict: false': { ...shop, ...projectFiles({ strict: false }) },
  'a folder name with spaces, # and größe': shop,
  'controllers given as a folder': {
    ...rewrite(shopWith(`controllers: new URL('./controllers', import.meta.url)`), (text) =>
      text.replace(/import \{ UserController.*/, ''),
    ),
    'src/controllers/base.ts': 'export abstract class BaseController { listAction() { return [1] } }',
  },
}

export async function projectShapes(t: Test, { home, app, assertShop }: Context): Promise<void> {
  for (const [name, files] of Object.entries(shapes)) {
    t.test(`${name}, started from another directory`, async (t) => {
      const project = app(name, files)
      await assertShop(t, project, '--import=tsx', 'src/main.ts')
      await project.tsc('--build')
      await assertShop(t, home, project.path('dist/main.js'))
      await project.build()
      rmSync(project.path('src'), { recursive: true })
      await assertShop(t, home, withoutCompiler, project.path('dist/main.js'))
    })
  }

  t.test('no tsconfig at all', async (t) => {
    const project = app('no tsconfig', shop)
    rmSync(project.path('tsconfig.json'))
    await assertShop(t, project, '--import=tsx', 'src/main.ts')
    await project.build()
    await assertShop(t, project, '--import=tsx', withoutCompiler, 'src/main.ts')
  })

  t.test('no tsconfig, and a compiler that is given its options', async (t) => {
    const project = app('no tsconfig, compiled', shop)
    rmSync(project.path('tsconfig.json'))
    await project.tsc(
      'src/main.ts',
      '--outDir',
      'dist',
      '--module',
      'nodenext',
      '--target',
      'es2022',
      '--noCheck',
    )
    t.match(await project.node('dist/main.js'), { code: 1, stderr: /phalcon-openapi build/ })
    await project.build('--out-dir', 'dist')
    await assertShop(t, project, withoutCompiler, 'dist/main.js')
  })
}
