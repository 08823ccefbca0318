import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, rmSync, symlinkSync } from 'node:fs'
import path from 'node:path'
import { Project } from '../../cli/project.js'
import { checkout } from '../install/installation.js'
import { filesToCopy, testFiles } from './test-files.js'

const ownModules = path.join(checkout, 'test/packages/hosts/node_modules')
const topModules = path.join(checkout, 'node_modules')

/** A project outside the checkout, with the tests and the packed package. It has no lib/ to fall back on. */
export class HostApp extends Project {
  /** `unpacked` is the folder of the tarball's files. */
  constructor(
    folder: string,
    readonly unpacked: string,
  ) {
    super(folder)
    for (const file of filesToCopy) cpSync(path.join(checkout, file), this.path(file))
    cpSync(path.join(checkout, 'test/packages/hosts/proofs'), this.path('test/proofs'), { recursive: true })
    this.configure('module')
    this.write({ 'main.ts': this.#entryFile() })
    for (const modules of [topModules, ownModules]) this.#linkPackages(modules)
    this.installPackage('.')
  }

  configure(type: 'module' | 'commonjs', options: object = {}): void {
    const { compilerOptions } = JSON.parse(readFileSync(path.join(checkout, 'tsconfig.json'), 'utf8'))
    this.write({
      'package.json': { name: 'app', type },
      'tsconfig.json': {
        compilerOptions: { ...compilerOptions, paths: undefined, ...options },
        include: ['main.ts', 'test'],
      },
    })
  }

  /** A copy and no link, so that it finds its peers in this app. */
  installPackage(folder: string): void {
    cpSync(this.unpacked, this.path(`${folder}/node_modules/fastify-phalcon-openapi`), { recursive: true })
  }

  /** Puts a package of this test package in the place of one of the checkout's. */
  replacePackage(name: string, alias: string): void {
    this.#copy(name, path.join(ownModules, alias))
    this.#link(`${name}/node_modules`, ownModules)
    if (name !== 'fastify') return
    // Through a link, a plugin would add its types to the checkout's Fastify.
    const plugins = packagesIn(topModules).filter((each) => /^@fastify\/|^fastify-plugin$/.test(each))
    for (const plugin of plugins) this.#copy(plugin, path.join(topModules, plugin))
  }

  /** The app's TypeScript files, by their paths from its folder. */
  sources(): string[] {
    const files = readdirSync(this.path('test'), { recursive: true }) as string[]
    return files.filter((file) => file.endsWith('.ts')).map((file) => `test/${file}`)
  }

  /** Runs the files that its command line names. Its imports are literal, so that a compiler can follow them. */
  #entryFile(): string {
    const proofs = this.sources().filter((file) => file.endsWith('.proof.ts'))
    const importOf = (file: string) => `'${file}': () => import('./${file.replace(/\.ts$/, '.js')}'),`
    return `
      import { runInTurn } from './test/harness/run-in-turn.js'
      const imports: Record<string, () => Promise<any>> = { ${[...testFiles, ...proofs].map(importOf).join('\n')} }
      void runInTurn(process.argv.slice(2), async (file) => (await imports[file]!()).loaded)`
  }

  #linkPackages(modules: string): void {
    for (const name of packagesIn(modules))
      if (!existsSync(this.path(`node_modules/${name}`))) this.#link(name, path.join(modules, name))
  }

  #copy(name: string, source: string): void {
    rmSync(this.path(`node_modules/${name}`))
    cpSync(source, this.path(`node_modules/${name}`), { recursive: true })
  }

  #link(name: string, target: string): void {
    const link = this.path(`node_modules/${name}`)
    mkdirSync(path.dirname(link), { recursive: true })
    symlinkSync(target, link, 'junction')
  }
}

function packagesIn(modules: string): string[] {
  const names = readdirSync(modules).filter((name) => !name.startsWith('.'))
  const inScope = (scope: string) => readdirSync(path.join(modules, scope)).map((name) => `${scope}/${name}`)
  return names.flatMap((name) => (name.startsWith('@') ? inScope(name) : [name]))
}
