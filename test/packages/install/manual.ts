import { cpSync, mkdirSync, readFileSync, symlinkSync } from 'node:fs'
import path from 'node:path'
import type { Test } from 'tap'
import { Project } from '../../cli/project.js'
import { shop, shopAnswers, shopWith, withoutCompiler } from '../../cli/shop.js'
import type { Context } from './context.js'
import { manualCommands, typeLine, typeLines, withServer } from './manual-commands.js'

/** Runs the commands of docs/deployment.md, as they stand there. */
export async function manual(t: Test, { home, app, assertShop, document }: Context): Promise<void> {
  const {
    'Deploy without sources': deploying,
    'Deploy a bundle': bundling,
    'Export the document, or check it in CI': exporting,
    'Mend a manifest that start-up refuses': mending,
    ...others
  } = manualCommands
  t.strictSame(
    Object.keys(others),
    ['Restart quickly in development', 'Run on Bun or Deno'],
    'dev-tools.ts and runtimes.ts run the other commands',
  )

  t.test('deploying without sources, and mending a stale manifest', async (t) => {
    const project = app('deployed by the manual', withServer(shop))
    const printed = await typeLines(project, deploying!)
    t.strictSame(JSON.parse(printed.at(-1)!), { ...shopAnswers, document })

    project.write({ 'src/dto/address.ts': `${shop['src/dto/address.ts']}\nexport const changed = true` })
    t.match(await typeLine(project, deploying!.at(-1)!), { code: 1, stderr: /^FST_PHALCON_STALE_MANIFEST/ })
    await typeLines(project, mending!)
    await assertShop(t, project, withoutCompiler, 'dist/server.js')
  })

  t.test('exporting the document', async (t) => {
    const project = app('exported by the manual', shop)
    const printed = await typeLines(project, exporting!)
    t.match(readFileSync(project.path('openapi.yaml'), 'utf8'), /^openapi: 3\.1/)
    t.match(printed.at(-1), /^POST +\/users +UserController\.createAction/m)
  })

  const [writeManifest, ...bundlers] = bundling!
  t.equal(bundlers.length, 3, 'as CommonJS, and as ESM with the packages outside and inside')
  for (const [index, line] of bundlers.entries()) {
    t.test(line, async (t) => {
      const bundle = /--outfile=(\S+)/.exec(line)![1]!
      const plain = app(`bundle ${index} without manifest`, withServer(shop))
      await typeLines(plain, [line])
      t.match(await plain.node(bundle), { code: 1, stderr: /^FST_PHALCON_.*phalcon-openapi build --module/ })

      const files = shopWith(
        'controllers: [UserController], manifest',
        `import manifest from './manifest.js'`,
      )
      const project = app(`bundle ${index}`, withServer(files))
      await typeLines(project, [writeManifest!, line])
      t.notMatch(readFileSync(project.path(bundle), 'utf8'), /class UserController|typescript\/sync/)

      const server = new Project(home.path(`bundle ${index}`))
      cpSync(project.path('dist'), server.path('dist'), { recursive: true })
      const kept = line.includes('--packages=external') ? 'node_modules' : 'node_modules/@fastify/swagger-ui'
      mkdirSync(path.dirname(server.path(kept)), { recursive: true })
      symlinkSync(project.installation.path(kept), server.path(kept), 'junction')
      await assertShop(t, server, withoutCompiler, bundle)
    })
  }
}
