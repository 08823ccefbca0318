import { fork } from 'node:child_process'
import { once } from 'node:events'
import { existsSync, mkdtempSync, readFileSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import path from 'node:path'
import type { ApiDocument } from '../../diff/document/api-document.js'
import { readDocument } from '../../diff/document/read-document.js'
import { findUp } from '../../files/paths.js'
import { CommandError } from '../command-error.js'

export const isModule = (file: string): boolean => /\.[cm]?[jt]sx?$/i.test(file)

/** One side of a `diff`: a document in JSON or YAML, or the document of an app's module. */
export async function loadDocument(file: string, audience: string | undefined): Promise<ApiDocument> {
  if (!isModule(file)) return readDocument(file)
  if (!existsSync(file)) throw new CommandError(`${file} does not exist.`)
  const folder = mkdtempSync(path.join(tmpdir(), 'phalcon-openapi-'))
  try {
    const output = path.join(folder, 'openapi.json')
    await exportInOwnProcess(path.resolve(file), output, audience)
    if (!existsSync(output)) throw new CommandError(`${file} gave no document, so nothing was compared.`)
    return await readDocument(output, `The document of ${file}`)
  } finally {
    rmSync(folder, { recursive: true, force: true })
  }
}

/** Two versions of an app cannot share a process: each has its own tsconfig, globals and loaded modules. */
async function exportInOwnProcess(
  module: string,
  output: string,
  audience: string | undefined,
): Promise<void> {
  const args = ['export', module, '--output', output]
  if (audience !== undefined) args.push(`--audience=${audience}`)
  const child = fork(process.argv[1]!, args, {
    cwd: workingDirectoryFor(module),
    // What the app prints goes to standard error, apart from the report.
    stdio: ['ignore', 2, 2, 'ipc'],
  })
  await once(child, 'exit')
}

/**
 * An app of another checkout runs in its own package's folder. Here, its `controllers: 'src/controllers'` would load
 * this checkout's controllers, and every change would go unseen.
 */
function workingDirectoryFor(module: string): string {
  const own = packageFolderOf(path.dirname(module))
  return own === undefined || own === packageFolderOf(process.cwd()) ? process.cwd() : own
}

/** A private app may have no name. But a package.json with nothing but a `type` only sets the module format. */
function packageFolderOf(folder: string): string | undefined {
  const file = findUp('package.json', folder)
  if (!file) return undefined
  const found = path.dirname(file)
  const onlySetsFormat = /^\s*\{\s*"type"\s*:\s*"\w+"\s*\}\s*$/.test(readFileSync(file, 'utf8'))
  const isRoot = path.dirname(found) === found
  return onlySetsFormat && !isRoot ? (packageFolderOf(path.dirname(found)) ?? found) : found
}
