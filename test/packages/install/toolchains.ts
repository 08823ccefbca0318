import { rmSync } from 'node:fs'
import type { Test } from 'tap'
import { output, Project } from '../../cli/project.js'
import { shop, shopAnswers, withoutCompiler } from '../../cli/shop.js'
import type { Context } from './context.js'
import { npm, projectFiles, rewrite } from './installation.js'

const docblockRules = (text: string): string =>
  text
    .replace('@StringLength({ min: 2 })', '/** @minLength 2 */')
    .replace('@Email()', '/** @format email */')
    .replace('@Min(1)', '/** @minimum 1 */')
    .replace(`@Pattern('/^[0-9]{5}$/')`, () => '/** @pattern ^[0-9]{5}$ */')
    .replaceAll(".js'\n", ".ts'\n")

export async function toolchains(t: Test, { home, app, assertShop, document }: Context): Promise<void> {
  const legacy = { experimentalDecorators: true }
  const compilations = {
    'tsc, ESM, standard decorators': projectFiles(),
    'tsc, CommonJS, experimentalDecorators': projectFiles(legacy, 'commonjs'),
    'tsc without an outDir': projectFiles({ outDir: undefined }),
  }
  for (const [name, files] of Object.entries(compilations)) {
    t.test(name, async (t) => {
      const project = app(name, { ...shop, ...files })
      const main = name.includes('outDir') ? 'src/main.js' : 'dist/main.js'
      await project.tsc()
      await assertShop(t, project, main)
      await project.build()
      await assertShop(t, project, withoutCompiler, main)
      await assertShop(t, project, '--import=tsx', 'src/main.ts')
    })
  }

  t.test('swc', async (t) => {
    const jsc = { target: 'es2022', parser: { syntax: 'typescript', decorators: true } }
    const noEmit = projectFiles({ noEmit: true, outDir: undefined })
    const project = app('swc', { ...shop, ...noEmit })
    const compile = () => output(project.bin('swc', 'src', '-d', 'out', '--strip-leading-paths'))
    for (const transform of [{ decoratorVersion: '2023-11' }, { legacyDecorator: true }]) {
      rmSync(project.path('out'), { recursive: true, force: true })
      project.write({ '.swcrc': { jsc: { ...jsc, transform } } })
      await compile()
      await assertShop(t, project, 'out/main.js')
      await project.build('--out-dir', 'out')
      await assertShop(t, project, withoutCompiler, 'out/main.js')
    }
  })

  for (const version of [24, 26])
    t.test(`Node ${version}: compiled code, and type stripping with docblock rules`, async (t) => {
      const runtime = new Project(home.path(`node ${version}`)).write({ 'package.json': { private: true } })
      await npm(runtime, 'install', `node@${version}`)
      const node = runtime.path('node_modules/.bin/node')
      const compiled = app(`compiled for ${version}`, shop)
      await compiled.tsc()
      await compiled.build()
      const served = await output(compiled.run(node, [withoutCompiler, 'dist/main.js']))
      t.strictSame(JSON.parse(served), { ...shopAnswers, document }, 'compiled')

      const options = { noEmit: true, allowImportingTsExtensions: true, erasableSyntaxOnly: true }
      const project = app(`stripping in ${version}`, {
        ...projectFiles(options),
        ...rewrite(shop, docblockRules),
      })
      const run = async (...flags: string[]) =>
        JSON.parse(await output(project.run(node, [...flags, 'src/main.ts'])))
      t.strictSame(await run(), { ...shopAnswers, document })
      t.strictSame(await run(withoutCompiler), { ...shopAnswers, document }, 'from the cache')
      await project.build()
      t.strictSame(await run(withoutCompiler), { ...shopAnswers, document }, 'from a manifest')
    })
}
