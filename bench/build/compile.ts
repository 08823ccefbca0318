import { cpSync, rmSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { root, run } from './run.js'

export const tsconfig = {
  compilerOptions: {
    target: 'es2022',
    module: 'nodenext',
    types: ['node'],
    strict: true,
    skipLibCheck: true,
    rootDir: 'src',
    outDir: 'dist',
  },
  include: ['src'],
}

/**
 * Makes a fresh project from a folder of bench/apps and any generated files, compiles it, and returns its folder.
 * It has no package.json, so it finds the plugin, Fastify and TypeBox at the repository's root.
 */
export function compile(name: string, template: string, sources: Record<string, string> = {}): string {
  const folder = join(root, 'bench/generated', name)
  rmSync(folder, { recursive: true, force: true })
  cpSync(join(root, 'bench/apps', template), join(folder, 'src'), { recursive: true })
  for (const [file, text] of Object.entries(sources)) writeFileSync(join(folder, 'src', file), text)
  writeFileSync(join(folder, 'tsconfig.json'), JSON.stringify(tsconfig, null, 2))
  run(folder, join(root, 'node_modules/.bin/tsc'))
  return folder
}
