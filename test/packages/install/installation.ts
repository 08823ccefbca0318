import { cpSync, existsSync, mkdtempSync, realpathSync, rmSync, symlinkSync, unlinkSync } from 'node:fs'
import { tmpdir } from 'node:os'
import path from 'node:path'
import { fileURLToPath } from 'node:url'
import type { Test } from 'tap'
import { type Files, type Outcome, output, Project } from '../../cli/project.js'
import { compilerOptions } from '../../cli/workbench.js'

export const checkout = fileURLToPath(new URL('../../..', import.meta.url))

export function temporaryFolder(t: Test): Project {
  const project = new Project(realpathSync(mkdtempSync(path.join(tmpdir(), 'phalcon-install-'))))
  t.teardown(() => rmSync(project.folder, { recursive: true }))
  return project
}

/** What a clone needs to build the package. Packing a copy leaves this checkout's dist/ alone. */
export function copyOfCheckout(folder: string): Project {
  const copy = new Project(folder)
  const names = [
    'lib',
    'types',
    'scripts',
    'docs',
    'README.md',
    'LICENSE',
    '.gitignore',
    'package.json',
    'package-lock.json',
  ]
  for (const name of [...names, 'tsconfig.json', 'tsconfig.build.json'])
    if (existsSync(path.join(checkout, name)))
      cpSync(path.join(checkout, name), copy.path(name), { recursive: true })
  return copy
}

/** Gives the path of the tarball. */
export async function pack(copy: Project): Promise<string> {
  symlinkSync(path.join(checkout, 'node_modules'), copy.path('node_modules'), 'junction')
  const name = (await npm(copy, 'pack')).trim().split('\n').at(-1)!
  unlinkSync(copy.path('node_modules'))
  return copy.path(name)
}

export function npm(project: Project, ...args: string[]): Promise<string> {
  return output(project.run('npm', [...args, '--prefer-offline', '--no-audit', '--no-fund']))
}

/** An app in or below a folder where npm has installed the package. */
export class InstalledApp extends Project {
  constructor(
    readonly installation: Project,
    name = '.',
  ) {
    super(installation.path(name))
  }

  /** Runs a command as an npm script would, through its link and its shebang. */
  bin(name: string, ...args: string[]): Promise<Outcome> {
    return this.run(this.installation.path(`node_modules/.bin/${name}`), args)
  }

  /** The app's own compiler, which checks types too. */
  tsc(...args: string[]): Promise<string> {
    return output(this.node(this.installation.path('node_modules/typescript/lib/tsc.js'), ...args))
  }

  build(...args: string[]): Promise<string> {
    return output(this.bin('phalcon-openapi', 'build', ...args))
  }
}

export function projectFiles(options: object = {}, type = 'module'): Files {
  return {
    'package.json': { name: 'app', type },
    'tsconfig.json': { compilerOptions: { ...compilerOptions, ...options }, include: ['src'] },
  }
}

/** The same files, with their text changed. */
export function rewrite(
  files: Record<string, string>,
  change: (text: string) => string,
): Record<string, string> {
  return Object.fromEntries(Object.entries(files).map(([file, text]) => [file, change(text)]))
}
