import { cpSync, mkdtempSync, readdirSync, readFileSync, realpathSync, rmSync, symlinkSync } from 'node:fs'
import { tmpdir } from 'node:os'
import path from 'node:path'
import { fileURLToPath } from 'node:url'
import { buildSync } from 'esbuild'
import type { Test } from 'tap'
import { hosted, shortLived } from './hosted.js'
import { type Files, type Outcome, output, Project } from './project.js'

const checkout = fileURLToPath(new URL('../..', import.meta.url))
const tsc = path.join(checkout, 'node_modules/typescript/lib/tsc.js')
const installed = 'node_modules/fastify-phalcon-openapi'

export const compilerOptions = {
  target: 'es2022',
  module: 'nodenext',
  types: ['node'],
  strict: true,
  skipLibCheck: true,
  rootDir: 'src',
  outDir: 'dist',
}

/** The declarations of the browser, Node and Fastify would be most of what the compiler parses. */
export const leanOptions = {
  ...compilerOptions,
  lib: ['es2022'],
  types: [],
  // Only the compiler finds a declaration file there, so the real Fastify runs.
  paths: { fastify: ['../untyped'] },
}

export class App extends Project {
  get #command(): string {
    return path.join(this.folder, '..', installed, 'dist/lib/cli/main.js')
  }

  override node(...args: string[]): Promise<Outcome> {
    return this.run(process.execPath, [...shortLived.flags, ...args], shortLived.env)
  }

  cli(...args: string[]): Promise<Outcome> {
    return hosted([], { cwd: this.folder, file: this.#command, args })
  }

  /** The command in a process of its own. */
  cliProcess(...args: string[]): Promise<Outcome> {
    return this.node(this.#command, ...args)
  }

  /** As `node`, in a shared process. The last argument is the entry file. */
  start(...args: string[]): Promise<Outcome> {
    return this.copy().startHere(...args)
  }

  /** The same without a copy. It works once for a folder, since the process keeps the modules that it has loaded. */
  startHere(...args: string[]): Promise<Outcome> {
    return hosted(args.slice(0, -1), { cwd: this.folder, file: this.path(args.at(-1)!), args: [] })
  }

  /** File by file, as `tsc` does. The install tests use `tsc` itself. */
  async compile(): Promise<this> {
    const { type } = JSON.parse(readFileSync(this.path('package.json'), 'utf8'))
    const sources = readdirSync(this.path('src'), { recursive: true, encoding: 'utf8' })
    buildSync({
      absWorkingDir: this.folder,
      entryPoints: sources.filter((file) => file.endsWith('.ts')).map((file) => `src/${file}`),
      outbase: 'src',
      outdir: 'dist',
      format: type === 'module' ? 'esm' : 'cjs',
      platform: 'node',
      target: 'es2022',
      logLevel: 'error',
    })
    return this
  }

  async build(): Promise<this> {
    await this.compile()
    await output(this.cli('build'))
    return this
  }

  /** A copy beside this one, with its modification times. */
  copy(): App {
    const folder = mkdtempSync(path.join(this.folder, '../copy-'))
    cpSync(this.folder, folder, { recursive: true, preserveTimestamps: true })
    return new App(folder)
  }

  remove(...files: string[]): this {
    for (const file of files) rmSync(this.path(file), { recursive: true })
    return this
  }
}

async function install(): Promise<Project> {
  const bench = new Project(realpathSync(mkdtempSync(path.join(tmpdir(), 'phalcon bench '))))
  process.once('exit', () => rmSync(bench.folder, { recursive: true }))
  bench.write({ 'untyped.d.ts': 'declare const fastify: any\nexport default fastify' })
  const dist = bench.path(`${installed}/dist`)
  const source = new Project(checkout)
  await Promise.all([
    output(source.node('--import=tsx', 'scripts/bundle.ts', dist)),
    output(
      source.node(tsc, '-p', 'tsconfig.build.json', '--noCheck', '--emitDeclarationOnly', '--outDir', dist),
    ),
  ])
  cpSync(path.join(checkout, 'package.json'), bench.path(`${installed}/package.json`))
  symlinkSync(path.join(checkout, 'node_modules'), bench.path(`${installed}/node_modules`), 'junction')
  for (const name of ['fastify', '@types', '@sinclair', 'drizzle-orm', 'tsx'])
    symlinkSync(path.join(checkout, 'node_modules', name), bench.path(`node_modules/${name}`), 'junction')
  return bench
}

let installing: Promise<Project> | undefined

/** Builds this package into a temporary folder, once, and makes apps there that see it as installed. */
export async function workbench(t: Test): Promise<(files: Files) => App> {
  t.setTimeout(600_000)
  const bench = await (installing ??= install())
  return (files) =>
    new App(mkdtempSync(bench.path('app-'))).write({
      'package.json': { name: 'app', type: 'module' },
      'tsconfig.json': { compilerOptions: leanOptions, include: ['src'] },
      ...files,
    })
}
