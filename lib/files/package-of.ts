import path from 'node:path'
import { readText } from './hash.js'
import { findUp } from './paths.js'

/** The package that a file belongs to. A nameless package.json only sets the module format. */
export function packageOf(file: string): { name: string; folder: string } | undefined {
  const found = findUp('package.json', path.dirname(file))
  if (!found) return undefined
  const folder = path.dirname(found)
  const { name } = JSON.parse(readText(found)!.replace(/^\uFEFF/, '')) as { name?: string }
  if (name) return { name, folder }
  return path.dirname(folder) === folder ? undefined : packageOf(folder)
}
