import { mkdtempSync, realpathSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import path from 'node:path'
import { fileURLToPath } from 'node:url'
import t from 'tap'
import { type Files, Project } from '../cli/project.js'
import { readWhole } from '../loading/read-whole.js'

const home = realpathSync(mkdtempSync(path.join(tmpdir(), 'phalcon-graph-')))
t.teardown(() => rmSync(home, { recursive: true }))

const words = (text: string): string[] => text.trim().split(/\s+/)
const specifiers = words(`
  ./a.js ./b.ts ./c.d.ts ./d.mjs ./e.cjs ./f ./g.service ./h ./i/ ./j ./k ./l.css ./m.json ./n.js ./missing.js ..
  dual #inner untyped @alias/o`)
const targets = words(`
  a.ts a.d.ts b.tsx c.d.ts d.d.mts e.cts f.ts f/index.ts f.ios.ts g.service.ts h/index.d.ts i.ts i/index.ts j.js
  j/index.ts k/index.ts k/main.ts l.d.css.ts l.css.ts n.js o.ts ../index.ts inner.ts`)
const imports = specifiers.map((specifier) => `import type * as _ from '${specifier}'`).join('\n')
const files: Files = {
  ...Object.fromEntries(targets.map((file) => [`src/${file}`, 'export {}'])),
  'src/m.json': {},
  'src/k/package.json': { types: 'main.ts' },
  'src/main.ts': `/// <reference types="dual" />\n/// <reference types="bare" />\n${imports}`,
  'node_modules/@types/bare/index.d.ts': '',
  'node_modules/untyped/index.js': '',
  'node_modules/dual/package.json': { exports: { import: './esm.d.mts', require: './cjs.d.cts' } },
  'node_modules/dual/esm.d.mts': `export * from './part.js'`,
  'node_modules/dual/cjs.d.cts': `export * from './folder'`,
  'node_modules/dual/part.d.ts': 'export {}',
  'node_modules/dual/folder/index.d.ts': 'export {}',
}

const projects: [type: string, options: object][] = [
  ['module', { module: 'nodenext' }],
  ['commonjs', { module: 'nodenext', allowJs: true, resolveJsonModule: true }],
  ['module', { module: 'preserve', allowArbitraryExtensions: true, jsx: 'preserve' }],
  ['commonjs', { module: 'commonjs', moduleResolution: 'bundler', moduleSuffixes: ['.ios', ''] }],
]

for (const [type, options] of projects) {
  t.test(
    `the graph has the compiler's files in its order, for ${type} with ${JSON.stringify(options)}`,
    async (t) => {
      const compilerOptions = { lib: ['es5'], types: [], paths: { '@alias/*': ['./src/*.ts'] }, ...options }
      const project = new Project(mkdtempSync(path.join(home, 'project-'))).write({
        ...files,
        'package.json': { type, imports: { '#inner': './src/inner.ts' } },
        'tsconfig.json': { compilerOptions, files: ['src/main.ts'] },
      })
      const { graphFiles, programFiles } = await readWhole(project.path('tsconfig.json'), [])
      t.ok(programFiles.length > 8)
      t.strictSame(graphFiles, programFiles)
    },
  )
}

// The test packages are left out, since they may not be installed.
t.test('and for this repository, with the declarations of all its packages', async (t) => {
  const { graphFiles, programFiles } = await readWhole(
    fileURLToPath(new URL('repository.tsconfig.json', import.meta.url)),
    [],
  )
  t.ok(programFiles.length > 2000)
  t.strictSame(graphFiles.toSorted(), programFiles.toSorted())
})
