import { copyFileSync, cpSync, readdirSync, readFileSync, rmSync } from 'node:fs'
import path from 'node:path'
import { build, type Plugin } from 'esbuild'

// Node takes about half a millisecond for each module, and the plugin with TypeBox has 350.
// The next three are small, but an import of CommonJS costs several milliseconds at every start.
// js-yaml is only for the `diff` command.
// All five are development dependencies, so an app does not install them.
const inlined = ['@sinclair/typebox', '@eslint-community/regexpp', 'idn-hostname', 'pluralize', 'js-yaml']
const { dependencies, peerDependencies } = JSON.parse(readFileSync('package.json', 'utf8'))
const [dist = 'dist'] = process.argv.slice(2)

/** The one `import()` of TypeBox is for the registry of the app's own copy. */
const appTypeBox: Plugin = {
  name: 'app-typebox',
  setup(bundler) {
    bundler.onResolve({ filter: /^@sinclair\/typebox$/ }, ({ kind }) =>
      kind === 'dynamic-import' ? { external: true } : undefined,
    )
  },
}

if (dist === 'dist') rmSync(dist, { recursive: true, force: true })
const { metafile } = await build({
  metafile: true,
  entryPoints: [
    'index',
    'validation/index',
    'model/index',
    'testing/index',
    'cli/main',
    'reflection/compiler',
  ].map((name) => `lib/${name}.ts`),
  outdir: `${dist}/lib`,
  // One level down, from where `importCompiler` looks for the compiler.
  chunkNames: 'chunks/[name]-[hash]',
  bundle: true,
  splitting: true,
  format: 'esm',
  platform: 'node',
  target: 'node20.19',
  external: Object.keys({ ...dependencies, ...peerDependencies }).filter((name) => !inlined.includes(name)),
  plugins: [appTypeBox],
})

// The `client` command copies from these sources, and looks for them one level above its chunk.
cpSync('lib/client/runtime', `${dist}/lib/runtime`, { recursive: true })

const packages = Object.keys(metafile.inputs).flatMap(
  (file) => /.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(file) ?? [],
)
for (const folder of new Set(packages)) {
  const license = readdirSync(folder).find((name) => /^licen[cs]e/i.test(name))
  if (!license) throw new Error(`${folder} has no license to go with its code`)
  copyFileSync(path.join(folder, license), `${dist}/lib/chunks/${path.basename(folder)}.LICENSE`)
}
