import { execFileSync } from 'node:child_process'
import { mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import path from 'node:path'
import { fileURLToPath, pathToFileURL } from 'node:url'
import { buildSync } from 'esbuild'
import t from 'tap'
import { build } from '../../../lib/cli/build.js'
import { cleanEnv, withoutTap } from '../../cli/project.js'
import { bothWays } from '../../harness/both-ways.js'
import { checkAnswers } from '../../reflection/types/check-rows.js'

// A declaration file shows no decorator. The project is inside this folder, so that its packages find TypeORM.
const project = fileURLToPath(new URL('dist/compiled-packages', import.meta.url))
const tsc = fileURLToPath(new URL('../../../node_modules/typescript/bin/tsc', import.meta.url))
const legacy = { experimentalDecorators: true, strict: true, skipLibCheck: true, types: [] }

function write(folder: string, files: Record<string, string | object>): void {
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(path.dirname(path.join(folder, name)), { recursive: true })
    writeFileSync(path.join(folder, name), typeof content === 'string' ? content : JSON.stringify(content))
  }
}

const sources = {
  'src/secret.ts': `import { Exclude } from 'class-transformer'
    export const Secret = (): PropertyDecorator => Exclude()`,
  'src/index.ts': `import { Column, ManyToOne } from 'typeorm'
    import { Secret } from './secret.js'
    export { Secret }
    export class Owner {
      @Column('text') name: string = 'Kim'
      @Column('text', { select: false }) password: string = 'secret'
      @Secret() token: string = 'secret'
      @ManyToOne(() => Owner) boss!: Owner
    }`,
}

/** With a second entry point, the classes are in a shared chunk, and not beside their declarations. */
function bundle(folder: string): void {
  write(folder, { 'src/other.ts': "export * from './index.js'" })
  buildSync({
    absWorkingDir: folder,
    entryPoints: ['src/index.ts', 'src/other.ts'],
    outdir: 'dist',
    bundle: true,
    splitting: true,
    packages: 'external',
    format: 'esm',
    tsconfigRaw: { compilerOptions: legacy },
  })
}

function install(name: string, type: 'module' | 'commonjs', isBundled = false): void {
  const folder = path.join(project, 'node_modules', name)
  const compilerOptions = {
    ...legacy,
    module: 'nodenext',
    declaration: true,
    emitDecoratorMetadata: true,
    rootDir: 'src',
    outDir: 'dist',
    emitDeclarationOnly: isBundled,
  }
  const peerDependencies = { typeorm: '*', 'class-transformer': '*' }
  write(folder, {
    ...sources,
    'package.json': { name, type, main: 'dist/index.js', types: 'dist/index.d.ts', peerDependencies },
    'tsconfig.json': { compilerOptions, files: Object.keys(sources) },
  })
  execFileSync(...withoutTap(process.execPath, [tsc]), { cwd: folder, env: cleanEnv, stdio: 'inherit' })
  if (isBundled) bundle(folder)
  rmSync(path.join(folder, 'src'), { recursive: true })
}

rmSync(project, { recursive: true, force: true })
install('as-esm', 'module')
install('as-commonjs', 'commonjs')
install('as-bundle', 'module', true)
const controller = `import { UseGuards } from '@nestjs/common'
  import { Owner as A, Secret } from 'as-esm'
  import { Owner as B } from 'as-commonjs'
  import { Owner as C } from 'as-bundle'
  import { Get } from 'fastify-phalcon-openapi'
  export class Local extends A { @Secret() pin = 'secret' }
  export class OwnerController {
    @Get('/typed') typedAction() { return { a: new A(), b: new B(), c: new C(), local: new Local() } }
    @Get('/lost') lostAction(): unknown { return { a: new A(), b: new B(), c: new C(), local: new Local() } }
    @UseGuards() listAction() { return [] }
  }
  export const options = { allowDecorators: ['@nestjs/common'] }`
write(project, {
  'package.json': { name: 'app', type: 'module' },
  'tsconfig.json': { extends: '../../tsconfig.json', include: ['app.ts'], exclude: [] },
  'app.ts': controller,
})
const app = await import(pathToFileURL(path.join(project, 'app.ts')).href)
const kim = { name: 'Kim' }
const owners = { a: kim, b: kim, c: kim, local: kim }

await t.test('the decorators of a compiled package are read from its JavaScript', (t) =>
  bothWays(t, { controllers: [app.OwnerController], ...app.options, strict: 'all' }, (t, app) =>
    checkAnswers(t, app, '/owners', { typed: owners, lost: owners }),
  ),
)

await t.test('build reports a decorator, unless allowDecorators names its package', async (t) => {
  const printed = t.capture(console, 'error')
  t.capture(console, 'log')
  const warnings = () =>
    printed()
      .map(({ args }) => String(args[0]))
      .filter((line) => line.startsWith('Warning'))
  await build({ project })
  t.strictSame(warnings(), [])
  const file = path.join(project, 'app.ts')
  writeFileSync(file, readFileSync(file, 'utf8').replace("['@nestjs/common']", '[]'))
  await build({ project })
  t.match(warnings(), [/UNREAD_DECORATOR.* OwnerController\.listAction: @UseGuards of another package/])
})
