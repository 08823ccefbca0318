import { readdirSync, readFileSync } from 'node:fs'
import { isBuiltin } from 'node:module'
import path from 'node:path'
import { buildSync } from 'esbuild'
import type { Test } from 'tap'
import { Manual } from '../../docs/manual.js'
import type { Context } from './context.js'

/** The packages that the JavaScript files in and below a folder import. */
function packagesImportedIn(folder: string): string[] {
  const files = readdirSync(folder, { recursive: true, encoding: 'utf8' })
  const { metafile } = buildSync({
    entryPoints: files.filter((file) => file.endsWith('.js')).map((file) => path.join(folder, file)),
    bundle: true,
    packages: 'external',
    platform: 'node',
    format: 'esm',
    metafile: true,
    outdir: 'unwritten',
    write: false,
  })
  const imports = Object.values(metafile.inputs).flatMap((input) => input.imports)
  const specifiers = imports.filter((each) => each.external && !isBuiltin(each.path)).map((each) => each.path)
  const names = specifiers.flatMap((specifier) => /^(?:@[\w-]+\/)?\w[^/]*/.exec(specifier) ?? [])
  return [...new Set(names)].toSorted()
}

export async function contents(t: Test, { app }: Context): Promise<void> {
  const folder = app('contents', {}).installation.path('node_modules/fastify-phalcon-openapi')

  t.test('every link of the README and the docs leads somewhere inside the package', async (t) => {
    const manual = new Manual(folder)
    t.ok(manual.linksOf('README.md').length > 0)
    t.strictSame(manual.brokenLinks(manual.pages()), [])
  })

  t.test('it depends on what its code imports, and on nothing else', async (t) => {
    const { dependencies } = JSON.parse(readFileSync(path.join(folder, 'package.json'), 'utf8'))
    const peers = ['@sinclair/typebox', 'drizzle-orm', 'fastify', 'typebox']
    t.strictSame(
      packagesImportedIn(path.join(folder, 'dist')),
      [...Object.keys(dependencies), ...peers].toSorted(),
    )
  })
}
