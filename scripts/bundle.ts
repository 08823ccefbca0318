import { copyFileSync, readFileSync, rmSync } from 'node:fs'
import { build } from 'esbuild'

// Node takes about half a millisecond for each module, and the plugin with TypeBox has 350.
const inlined = '@sinclair/typebox'
const { dependencies, peerDependencies } = JSON.parse(readFileSync('package.json', 'utf8'))
const [dist = 'dist'] = process.argv.slice(2)

if (dist === 'dist') rmSync(dist, { recursive: true, force: true })
await build({
  entryPoints: ['index', 'validation/index', 'model/index', 'cli/main', 'reflection/compiler'].map(
    (name) => `lib/${name}.ts`,
  ),
  outdir: `${dist}/lib`,
  // One level down, from where `importCompiler` looks for the compiler.
  chunkNames: 'chunks/[name]-[hash]',
  bundle: true,
  splitting: true,
  format: 'esm',
  platform: 'node',
  target: 'node20.19',
  external: Object.keys({ ...dependencies, ...peerDependencies }).filter((name) => name !== inlined),
})
copyFileSync(`node_modules/${inlined}/license`, `${dist}/lib/chunks/typebox.LICENSE`)
