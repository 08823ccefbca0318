import { readFileSync } from 'node:fs'
import path from 'node:path'
import { pathToFileURL } from 'node:url'
import { build, type Plugin } from 'esbuild'
import type { HostApp } from './host-app.js'
import { manifestOfAllTests } from './manifest-of-all-tests.js'

export async function bundle(app: HostApp): Promise<string[]> {
  exportClasses(app)
  app.write({
    'manifest.js': withoutImportsOfTests(await manifestOfAllTests(app)),
    'bundle.ts': `
      import manifest from './manifest.js'
      import { hostOptions } from './test/harness/host.js'
      hostOptions.manifest = manifest
      void import('./main.js')`,
  })
  await build({
    absWorkingDir: app.folder,
    entryPoints: ['bundle.ts'],
    outfile: 'dist/bundle.js',
    bundle: true,
    minify: true,
    platform: 'node',
    target: 'node20',
    format: 'esm',
    banner: {
      js: `import { createRequire } from 'node:module'; const require = createRequire(import.meta.url);`,
    },
    // Beside the one that the manual names: the tests' own tools, and SQLite's native binary.
    external: ['@fastify/swagger-ui', 'tap', '@seriousme/openapi-schema-validator', 'libsql'],
    logLevel: 'error',
    plugins: [announceTests(app)],
  })
  return ['dist/bundle.js']
}

/** The manual asks for that in a bundle. */
function exportClasses(app: HostApp): void {
  for (const file of app.sources()) {
    const source = readFileSync(app.path(file), 'utf8')
    app.write({ [file]: source.replaceAll(/^(?=(?:abstract )?class )/gm, 'export ') })
  }
}

/** To import a test file is to run it. So the module takes a class from its file only once that has begun to load. */
function withoutImportsOfTests(module: string): string {
  const importOfTest = /^import \{ (\S+) as (value\d+) \} from "\.\/(test\/.*\.(?:test|proof)\.ts)"\n/gm
  let text = module.replaceAll(importOfTest, '')
  for (const [, name, local, file] of module.matchAll(importOfTest))
    text = text.replace(new RegExp(`=> ${local}\\b`), () => `=> globalThis.testExports['${file}'].${name}`)
  return text
}

/** Makes each file of the tests list its exports for that module, and find its fixtures where they are. */
function announceTests(app: HostApp): Plugin {
  const sources = new Set(app.sources())
  return {
    name: 'announce-tests',
    setup(bundler) {
      bundler.onLoad({ filter: /\.ts$/ }, ({ path: absolute }) => {
        const file = path.relative(app.folder, absolute)
        if (!sources.has(file)) return undefined
        const announcement = `import * as own from './${path.basename(file)}'; (globalThis.testExports ??= {})['${file}'] = own;`
        const url = JSON.stringify(pathToFileURL(absolute))
        const source = readFileSync(absolute, 'utf8').replaceAll('import.meta.url', url)
        return { contents: announcement + source, loader: 'ts' }
      })
    },
  }
}
