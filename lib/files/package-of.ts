import path from 'node:path'
import { readText } from './hash.js'
import { findUp } from './paths.js'

function readPackage(file: string): { name?: string; type?: string } {
  return JSON.parse(readText(file)!.replace(/^\uFEFF/, ''))
}

/** By its extension and its nearest package.json. */
export function isCommonJs(file: string): boolean {
  if (/\.[cm][jt]s$/.test(file)) return /\.c[jt]s$/.test(file)
  const found = findUp('package.json', path.dirname(file))
  return !found || readPackage(found).type !== 'module'
}

/** The package that a file belongs to. A nameless package.json only sets the module format. */
export function packageOf(file: string): { name: string; folder: string } | undefined {
  const found = findUp('package.json', path.dirname(file))
  if (!found) return undefined
  const folder = path.dirname(found)
  const { name } = readPackage(found)
  if (name) return { name, folder }
  return path.dirname(folder) === folder ? undefined : packageOf(folder)
}
