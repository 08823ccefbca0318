import { cpSync, mkdtempSync, realpathSync, rmSync, symlinkSync } from 'node:fs'
import { tmpdir } from 'node:os'
import path from 'node:path'
import { fileURLToPath } from 'node:url'
import type { Test } from 'tap'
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

export class App extends Project {
  cli(...args: string[]): Promise<Outcome> {
    return this.node(path.join(this.folder, '..', installed, 'dist/lib/cli/main.js'), ...args)
  }

  async compile(): Promise<this> {
    await output(this.node(tsc, '--noCheck'))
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
  const dist = bench.path(`${installed}/dist`)
  const source = new Project(checkout)
  await output(source.node('--import=tsx', 'scripts/bundle.ts', dist))
  await output(
    source.node(tsc, '-p', 'tsconfig.build.json', '--noCheck', '--emitDeclarationOnly', '--outDir', dist),
  )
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
      'tsconfig.json': { compilerOptions, include: ['src'] },
      ...files,
    })
}
