// Runs the tests of one folder of test/packages, after installing its dependencies if they have changed.
//
//   tsx scripts/test-package.ts databases                all of its *.test.ts files
//   tsx scripts/test-package.ts databases bank.test.ts   only that one

import { spawnSync } from 'node:child_process'
import { copyFileSync, existsSync, readFileSync } from 'node:fs'
import path from 'node:path'
import { findTestFiles } from './find-test-files.js'

/** Ends this process if the command fails. */
function run(cwd: string, command: string, ...args: string[]): void {
  const { status, error } = spawnSync(command, args, {
    cwd,
    stdio: 'inherit',
    shell: process.platform === 'win32',
  })
  if (error) throw error
  if (status !== 0) process.exit(status ?? 1)
}

function install(folder: string): void {
  const lock = `${folder}/package-lock.json`
  const installedLock = `${folder}/node_modules/.installed-lock.json`
  const isInstalled = existsSync(installedLock) && readFileSync(installedLock).equals(readFileSync(lock))
  if (isInstalled) return
  run(folder, 'npm', 'ci', '--prefer-offline')
  copyFileSync(lock, installedLock)
}

/** tsx compiles all files with one tsconfig. The decorators of NestJS and of the ORMs need another than the top one. */
function useOwnTsconfig(folder: string): void {
  const tsconfig = path.resolve(folder, 'tsconfig.json')
  const hasLegacyDecorators =
    existsSync(tsconfig) && readFileSync(tsconfig, 'utf8').includes('experimentalDecorators')
  if (hasLegacyDecorators) process.env.TSX_TSCONFIG_PATH = tsconfig
}

function test(folder: string, chosen: string[]): void {
  const files = chosen.length > 0 ? chosen.map((file) => `${folder}/${file}`) : findTestFiles(folder)
  // Given no file, tap would run all of the repository's.
  if (files.length === 0) throw new Error(`${folder} has no *.test.ts file`)
  run('.', 'npm', 'run', '--silent', 'pretest')
  useOwnTsconfig(folder)
  run('.', 'npx', 'tap', '--timeout=900', ...files)
}

const [name, ...chosen] = process.argv.slice(2)
const folder = `test/packages/${name}`
if (!existsSync(`${folder}/package.json`)) throw new Error(`${folder} is no test package`)

install(folder)
test(folder, chosen)
